// `#threads` is engine.ts in Node and needs-node.ts elsewhere, so a browser bundle holds nothing else of this folder.
export { createThreadEngine } from '#threads';
