// Answers each job that a `Runner` sends.

import { execute } from "./wasi.js";

addEventListener("message", async ({ data: { module, job } }) => {
  const outcome = await execute(module, job);
  if (job.briefArgs && outcome.stdout) outcome.brief = (await execute(module, { ...job, args: job.briefArgs })).stdout;
  postMessage(outcome);
});
