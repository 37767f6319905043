import { setTimeout } from "node:timers/promises";
import { latin1Of } from "../source/bytes.js";
import { InputError, reasonOf } from "../source/error.js";
import { limits } from "../source/limits.js";

export interface DownloadOptions {
  readonly mirror: string;
  /** Seconds for each attempt. */
  readonly timeout: number;
}

/** The server answered, but not with the RFC. Others may still be had. */
export class NotServed extends InputError {}

/** The server may do better in a moment. */
class Busy extends NotServed {}

const ATTEMPTS = 3;
const FIRST_PAUSE_MS = 500;

/** The only use of the network. Gives the bytes of a file such as "rfc3986.txt". */
export async function download(
  name: string,
  { mirror, timeout }: DownloadOptions,
  tell: (message: string) => void,
): Promise<Uint8Array> {
  const url = new URL(name, mirror.replace(/\/?$/, "/"));
  for (let attempt = 1; ; attempt++) {
    try {
      return checked(name, await get(url, timeout));
    } catch (error) {
      if (error instanceof NotServed && !(error instanceof Busy)) throw error;
      const reason =
        (error as Error).name === "TimeoutError"
          ? `no answer in ${timeout} s`
          : reasonOf((error as Error).cause ?? error) || "no connection";
      if (attempt === ATTEMPTS) {
        throw error instanceof Busy
          ? error
          : new InputError(
              `cannot reach ${url.origin} (${reason}); if you are offline, try again later, or give a folder of RFCs with --library`,
            );
      }
      tell(`${reason}; trying again`);
      await setTimeout(FIRST_PAUSE_MS * attempt);
    }
  }
}

async function get(url: URL, timeout: number): Promise<Uint8Array> {
  const response = await fetch(url, { signal: AbortSignal.timeout(timeout * 1000) });
  if (!response.ok || !response.body) {
    await response.body?.cancel();
    const message = `${url.href} answers ${response.status}`;
    throw response.status >= 500 || response.status === 429
      ? new Busy(message)
      : new NotServed(message);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > limits.downloadBytes) {
      throw new NotServed(`${url.href} is over the limit of 8 MiB`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A portal or a proxy answers any address with a page of its own. */
function checked(name: string, bytes: Uint8Array): Uint8Array {
  const start = latin1Of(bytes.subarray(0, 4000));
  const number = /\d+/.exec(name)![0];
  if (
    /<(!doctype|html)\b/i.test(start) ||
    !new RegExp(`(RFC|Request\\s+for\\s+Comments?)\\D{0,20}0*${number}\\b`, "i").test(start)
  ) {
    throw new NotServed(`what the server sent is not the text of RFC ${number}`);
  }
  return bytes;
}
