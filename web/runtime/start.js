// Starts Python while the rest of the page is still downloading. The status line reports a failure.
import { runtime } from "./index.js";

runtime.start().catch(() => {});
