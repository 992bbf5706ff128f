// The worker runs the editor's text, so that the page can stop a query that never ends.
import type { Report, RunRequest, StarterRequest } from '../protocol.js';
import { examine } from './examine.js';
import { problemOf } from './problems.js';
import { starterFor } from './starter.js';

// The script's own frame may lie below many of Quern's.
Error.stackTraceLimit = 100;

self.onmessage = async ({ data: request, ports: [port] }: MessageEvent<RunRequest | StarterRequest>) => {
  if (request.kind === 'starter') {
    port?.postMessage(await starterFor(request.file));
    return;
  }
  const report = (message: Report): void => port?.postMessage(message);
  try {
    await examine(request, report);
    report({ isFinished: true });
  } catch (error) {
    report({ problem: problemOf(error), isFinished: true });
  }
};
