import { setTimeout } from "node:timers/promises";
import { type Dispatcher, EnvHttpProxyAgent, fetch, type Response } from "undici";
import { latin1Of } from "../source/bytes.js";
import { InputError, reasonOf } from "../source/error.js";
import { limits } from "../source/limits.js";

export interface DownloadOptions {
  readonly mirror: string;
  /** An attempt is abandoned after this many seconds without data. */
  readonly timeout: number;
  readonly userAgent: string;
}

/** The server responded, but not with the RFC. Other RFCs may still be available. */
export class NotServed extends InputError {}

/** A temporary failure (status 429 or 5xx), so the request is worth retrying. */
class ServerBusy extends NotServed {
  constructor(
    message: string,
    /** The delay that the Retry-After header asks for. */
    readonly pauseMs: number,
  ) {
    super(message);
  }
}

const ATTEMPTS = 3;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 60_000;

/**
 * Uses http_proxy, https_proxy, all_proxy and no_proxy, in lower or upper case. As in curl, only
 * TLS connections are tunnelled.
 */
function dispatcherFor(timeout: number): Dispatcher {
  const { env } = process;
  const proxyFor = (scheme: string) => {
    const names = [`${scheme}_proxy`, "all_proxy"].flatMap((name) => [name, name.toUpperCase()]);
    const proxy = names.map((name) => env[name]).find(Boolean) ?? "";
    return !proxy || proxy.includes("://") ? proxy : `http://${proxy}`;
  };
  const ms = timeout * 1000;
  return new EnvHttpProxyAgent({
    httpProxy: proxyFor("http"),
    httpsProxy: proxyFor("https"),
    proxyTunnel: false,
    connect: { timeout: ms },
    headersTimeout: ms,
    bodyTimeout: ms,
  });
}

/** Downloads a file such as "rfc3986.txt". This is the only place that uses the network. */
export async function download(
  name: string,
  options: DownloadOptions,
  notify: (message: string) => void,
): Promise<Uint8Array> {
  const url = new URL(name, options.mirror.replace(/\/?$/, "/"));
  for (let attempt = 1; ; attempt++) {
    try {
      return verifyRfcText(name, await fetchOnce(url, options));
    } catch (error) {
      if (error instanceof NotServed && !(error instanceof ServerBusy)) throw error;
      const cause = (error as Error).cause ?? error;
      const reason = (cause as Error).name.endsWith("TimeoutError")
        ? `no answer in ${options.timeout} s`
        : reasonOf(cause) || "no connection";
      const pause = Math.max(
        FIRST_PAUSE_MS * attempt,
        error instanceof ServerBusy ? error.pauseMs : 0,
      );
      if (pause > LONGEST_PAUSE_MS) {
        throw new InputError(
          `${reason}, and asks for a pause of ${Math.ceil(pause / 1000)} s; try again then`,
        );
      }
      if (attempt === ATTEMPTS && error instanceof ServerBusy) throw error;
      if (attempt === ATTEMPTS) {
        const advice =
          "if you are offline, try again later, or give a folder of RFCs with --library";
        throw new InputError(`cannot reach ${url.origin} (${reason}); ${advice}`);
      }
      notify(`${reason}; trying again`);
      await setTimeout(pause);
    }
  }
}

async function fetchOnce(url: URL, { timeout, userAgent }: DownloadOptions): Promise<Uint8Array> {
  const dispatcher = dispatcherFor(timeout);
  try {
    return await responseBodyOf(
      url,
      await fetch(url, { dispatcher, headers: { "user-agent": userAgent } }),
    );
  } finally {
    await dispatcher.destroy();
  }
}

async function responseBodyOf(url: URL, response: Response): Promise<Uint8Array> {
  if (!response.ok || !response.body) {
    const message = `${url.href} answers ${response.status}`;
    if (response.status < 500 && response.status !== 429) throw new NotServed(message);
    // Retry-After contains either a number of seconds or a date.
    const after = response.headers.get("retry-after") ?? "";
    throw new ServerBusy(message, Number(after) * 1000 || Date.parse(after) - Date.now() || 0);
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

/**
 * Returns the bytes, or throws if they are not the requested RFC. A captive portal or a proxy may
 * answer any URL with its own page, and that page may quote the URL.
 */
function verifyRfcText(name: string, bytes: Uint8Array): Uint8Array {
  const start = latin1Of(bytes.subarray(0, 4000)).replaceAll(name, "");
  const number = /\d+/.exec(name)![0];
  // Early RFCs give their number in many forms, but always in a header line and not in a sentence.
  // This matches "RFC: 793" and "Request for Comments: 3986", for example.
  const label = new RegExp(
    String.raw`(?:RFC|Request\s+for\s+Comments?)\D{0,20}0*${number}\b(?<rest>.*)`,
    "gi",
  );
  const hasHeader = [...start.matchAll(label)].some(
    ({ groups }) => !/^( [a-z]|\.)/.test(groups?.rest ?? ""),
  );
  if (/<(!doctype|html)\b/i.test(start) || !hasHeader) {
    throw new NotServed(`what the server sent is not the text of RFC ${number}`);
  }
  return bytes;
}
