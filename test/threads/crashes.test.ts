// Threads are shared, so a crash must reject the query that caused it, and no other.
import { setImmediate as endOfTurn } from 'node:timers/promises';
import { bind, of, range } from 'quern';
import { expect, it, vi } from 'vitest';
import { expectNextQueryToWork, PATIENT, sharedCounter, TWO, work } from './support.js';

function newCues(thrown = 'left behind') {
  const cues = { started: sharedCounter(), cue: sharedCounter() };
  return {
    leaveTimer: bind({ ...cues, thrown }, work('leaveTimer')),
    outlastCue: bind(cues, work('outlastCue')),
    untilStarted: () => vi.waitFor(() => expect(Atomics.load(cues.started, 0)).toBe(1), PATIENT),
    crash: () => Atomics.store(cues.cue, 0, 1),
  };
}

it.each([
  ['exits', (q) => q.map(work('exitAt50')), 'code: 3'],
  ['leaves an error uncaught', (q) => q.flatMap(work('failLater')), 'uncaught in a timer'],
])('rejects when a worker %s, and the next query works', async (_name, build, reason) => {
  const results = await Promise.allSettled(Array.from({ length: 3 }, () => build(range(0, 100).parallel(TWO)).sum()));
  for (const { reason: error } of results) {
    expect(error).toMatchObject({ code: 'WORKER_FAILED', message: expect.stringContaining(reason) });
  }
  await expectNextQueryToWork();
});

it.each(['left behind', null])('rejects a query whose own timer throws %o on a shared thread', async (thrown) => {
  const { leaveTimer, outlastCue, crash } = newCues(thrown);
  await expectNextQueryToWork();
  crash();
  await expect(of(1).parallel(TWO).map(leaveTimer).flatMap(outlastCue).toArray()).rejects.toMatchObject({
    code: 'WORKER_FAILED',
    message: expect.stringContaining(`${thrown}`),
  });
});

it('goes on when an idle thread crashes', async () => {
  const { leaveTimer, outlastCue, untilStarted, crash } = newCues();
  const bystander = of(1).parallel(TWO).flatMap(outlastCue).toArray();
  await untilStarted();
  expect(await of(2).parallel(TWO).map(leaveTimer).toArray()).toEqual([2]);
  crash();
  expect(await bystander).toEqual([1]);
  await expectNextQueryToWork();
});

it.each(['left behind', null])("goes on when an earlier query's timer throws %o on its thread", async (thrown) => {
  const { leaveTimer, outlastCue, untilStarted, crash } = newCues(thrown);
  expect(await of(2).parallel({ workers: 1 }).map(leaveTimer).toArray()).toEqual([2]);
  const bystander = of(1).parallel({ workers: 1 }).flatMap(outlastCue).toArray();
  await untilStarted();
  crash();
  expect(await bystander).toEqual([1]);
});

it('goes on when the error of a thread arrives after the thread was ended', async () => {
  const { leaveTimer, outlastCue, untilStarted, crash } = newCues();
  const controller = new AbortController();
  const aborted = of(2).parallel(TWO).map(leaveTimer).flatMap(outlastCue).options({ signal: controller.signal }).sum();
  await untilStarted();
  controller.abort('enough');
  await expect(aborted).rejects.toBe('enough');

  // While this thread is held, the worker crashes and its grace runs out. Node then runs timers before messages.
  await endOfTurn();
  crash();
  Atomics.wait(sharedCounter(), 0, 0, 200);
  await expectNextQueryToWork();
});

it("takes no message on a worker's parentPort for an answer", async () => {
  expect(await of(1, 2, 3).parallel(TWO).map(work('postToParent')).toArray()).toEqual([1, 2, 3]);
});

it('gives an imported module no workerData, which it could take for its own', async () => {
  expect(await of(1).parallel(TWO).map(work('typeOfWorkerData')).toArray()).toEqual(['undefined']);
});
