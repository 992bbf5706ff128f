// TypeScript has a worker of its own, so that neither a slow check nor a stopped query holds up the other.
import { questionsAbout } from './answers.js';
import { Project } from './project.js';
import type { Answer, Question, Setup } from './protocol.js';

let loading: Promise<Project> | undefined;

self.onmessage = async ({ data: message }: MessageEvent<Setup | Question>) => {
  if ('declarations' in message) {
    loading = message.declarations.text().then((json) => new Project(JSON.parse(json)));
    return;
  }
  let value: unknown;
  try {
    const project = await (loading as Promise<Project>);
    project.update(message.code, message.fileNames);
    value = Reflect.apply(questionsAbout(project)[message.name], undefined, message.args);
  } finally {
    // Even if TypeScript fails on some code, the editor must not wait for ever.
    self.postMessage({ id: message.id, value } satisfies Answer);
  }
};
