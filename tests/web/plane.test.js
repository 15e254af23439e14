import assert from "node:assert/strict";
import { test } from "node:test";
import { cameraOn, planeOf, roundDown, scaleBar } from "../../web/routing/plane.js";

const viewOf = (x, y, geographic = false) => ({ x, y, geographic, size: x.length });
const near = (found, wanted, within = 1e-6) => assert.ok(Math.abs(found - wanted) < within, `${found} for ${wanted}`);

function cameraAt(view, scale) {
  const plane = planeOf(view);
  return cameraOn(plane, {
    scale,
    left: plane.u[0] * scale - 300,
    top: plane.v[0] * scale - 200,
    width: 600,
    height: 400,
  });
}

for (const geographic of [false, true]) {
  test(`a point comes back from the screen, with north up, on ${geographic ? "the Earth" : "a plane"}`, () => {
    const camera = cameraAt(viewOf([-57.6, -57.5], [-25.3, -25.2], geographic), 2 ** 18);
    const [x, y] = camera.unproject(camera.x(1), camera.y(1));
    near(x, -57.5);
    near(y, -25.2);
    assert.ok(camera.x(1) > camera.x(0) && camera.y(1) < camera.y(0));
  });
}

test("places on both sides of the 180th meridian are neighbours", () => {
  near(planeOf(viewOf([179.5, -179.5], [-17, -17], true)).span, 1 / 360);
});

test("a lone place, or a pole, can still be drawn", () => {
  for (const plane of [planeOf(viewOf([3], [4])), planeOf(viewOf([0], [90], true))]) {
    assert.ok([plane.u[0], plane.v[0]].every(Number.isFinite) && plane.span > 0);
  }
});

test("the scale bar is a round distance, true at its latitude", () => {
  assert.deepEqual([1, 1.9, 2, 49, 0.07].map(roundDown), [1, 1, 2, 20, 0.05]);
  const view = viewOf([10], [60], true);
  const bar = scaleBar(view, cameraAt(view, 2 ** 20));
  assert.deepEqual([bar.amount, bar.unit], [2, "km"]);
  near(bar.pixels, (2 * 2 ** 20) / (40_075 / 2), 0.01);
  assert.equal(scaleBar({ ...view, schematic: true }, cameraAt(view, 2 ** 20)), null);
});
