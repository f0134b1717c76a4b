// The two ways to reach a host.
import { Subject, type Observable } from 'rxjs';
import { errorOf, type Problem } from '../engine/problem.js';
import type { Host, OpenedScenario } from '../host.js';
import type { Answer, Call, Notice, Preload } from './calls.js';
import { decodeFrame, encodeFrame } from './frames.js';

export interface Link {
  readonly call: Call;
  readonly notices$: Observable<Notice>;
}

const LOST: Problem = {
  problem: 'The Spintwin server has stopped.',
  fix: 'Start it again, and open the address that it prints.',
};

function valueOf({ value, failure }: Answer): unknown {
  if (failure) throw errorOf(failure);
  return value;
}

const callBy = (send: Preload['call']): Call =>
  ((name: string, ...args: unknown[]) => send(name, args).then(valueOf)) as Call;

export function electronLink(): (Link & Pick<Host, 'openDropped'>) | undefined {
  const preload = (globalThis as { spintwinHost?: Preload }).spintwinHost;
  if (!preload) return undefined;
  const notices$ = new Subject<Notice>();
  preload.listen((notice) => notices$.next(notice));
  return {
    call: callBy(preload.call),
    notices$,
    openDropped: async (file) => valueOf(await preload.openDropped(file)) as OpenedScenario,
  };
}

/** The page's base address holds the server's token. */
export async function socketLink(): Promise<Link> {
  const socket = new WebSocket(new URL('host', document.baseURI).href.replace(/^http/, 'ws'));
  socket.binaryType = 'arraybuffer';
  const notices$ = new Subject<Notice>();
  const waiting = new Map<number, (answer: Answer) => void>();
  let lastId = 0;

  socket.addEventListener('message', ({ data }) => {
    const message = decodeFrame(new Uint8Array(data)) as { notice: Notice } | { id: number; answer: Answer };
    if ('notice' in message) return notices$.next(message.notice);
    waiting.get(message.id)?.(message.answer);
    waiting.delete(message.id);
  });
  await new Promise((resolve, reject) => {
    socket.addEventListener('open', resolve);
    socket.addEventListener('close', () => {
      reject(errorOf(LOST));
      for (const answer of waiting.values()) answer({ failure: LOST });
      notices$.next({ type: 'lost' });
    });
  });
  const call = callBy(
    (name, args) =>
      new Promise((resolve) => {
        if (socket.readyState !== WebSocket.OPEN) return resolve({ failure: LOST });
        waiting.set(++lastId, resolve);
        socket.send(encodeFrame({ id: lastId, name, args }));
      }),
  );
  return { call, notices$ };
}
