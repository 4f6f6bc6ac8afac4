// Answers each job that a `Runner` sends.

import { execute } from "./wasi.js";

addEventListener("message", async ({ data: { module, job } }) => postMessage(await execute(module, job)));
