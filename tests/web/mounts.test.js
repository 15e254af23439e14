import assert from "node:assert/strict";
import { posix, win32 } from "node:path";
import { test } from "node:test";
import { drivesOf, mounted } from "../../sitebuild/mounts.mjs";

test("a checkout and a cache on different drives are both mounted", () => {
  const paths = ["D:\\a\\hormiga", "c:\\Users\\Ana\\.cache", "C:/Temp", "\\\\nas\\maps\\town", "tests\\web", "-q"];
  assert.deepEqual([...drivesOf(paths, win32).keys()], ["/D", "/C", "/nas/maps"]);
  assert.deepEqual(
    paths.map((path) => mounted(path, win32)),
    ["/D/a/hormiga", "/C/Users/Ana/.cache", "/C/Temp", "/nas/maps/town", "tests/web", "-q"],
  );
});

test("elsewhere a path stays as it is", () => {
  assert.equal(mounted("/home/a\\b", posix), "/home/a\\b");
  assert.equal(drivesOf(["/home/a"], posix).size, 0);
});
