// `npm run playground`. Set PORT to choose the port; 0 takes any free one.
import { buildFiles } from './server/files.js';
import { serveFiles } from './server/serve-files.js';

const port = process.env.PORT || '4747';
if (!/^\d+$/.test(port) || Number(port) > 65535) {
  console.error(`PORT must be a whole number from 0 to 65535, and is "${port}".`);
  process.exit(1);
}

try {
  const { url } = await serveFiles(await buildFiles(), Number(port));
  console.log(`The playground is at ${url} (Ctrl+C stops it).`);
} catch (error) {
  if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
  console.error(`Port ${port} is in use. Choose another, or any free one with: PORT=0 npm run playground`);
  process.exit(1);
}
