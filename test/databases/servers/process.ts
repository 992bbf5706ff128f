import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where `.ci/install-databases` puts what it installs. */
export const INSTALLED = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'quern');

/** A server that the tests started. */
export interface Server {
  readonly url: string;
  stop(): Promise<void>;
}

/** Ports on loopback that nothing listens on. They are held together, so they differ. */
export async function freePorts(count: number): Promise<number[]> {
  const listeners = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(listeners.map((listener) => once(listener, 'listening')));
  const ports = listeners.map((listener) => (listener.address() as AddressInfo).port);
  await Promise.all(listeners.map((listener) => once(listener.close(), 'close')));
  return ports;
}

/** A server's process. It does not outlive this one. */
export class ServerProcess {
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private log = '';

  constructor(
    private readonly command: string,
    args: string[],
    options: SpawnOptions,
    stopSignal: NodeJS.Signals,
  ) {
    this.child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on('data', (text) => {
        this.log = `${this.log}${text}`.slice(-20_000);
      });
    }
    this.signalStop = () => this.child.kill(stopSignal);
    process.once('exit', this.signalStop);
    this.ended = once(this.child, 'close').catch((error) => {
      this.log += String(error);
    });
  }

  private readonly signalStop: () => void;

  /** Waits until the server has logged `text`, and fails with its log if it ends or takes too long. */
  async logged(text: string, seconds: number): Promise<void> {
    let hasEnded = false;
    this.ended.then(() => {
      hasEnded = true;
    });
    const deadline = Date.now() + seconds * 1000;
    while (!this.log.includes(text)) {
      if (hasEnded || Date.now() > deadline) throw new Error(`${this.command} did not start:\n${this.log}`);
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }

  async stop(): Promise<void> {
    process.off('exit', this.signalStop);
    this.signalStop();
    await this.ended;
  }
}
