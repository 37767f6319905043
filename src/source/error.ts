/** A Span, as far as a message needs it. */
interface ErrorPlace {
  readonly file: { describe(offset: number): string };
  readonly start: number;
}

/** Input that cannot be used at all: an unreadable file, bad usage, or a limit passed. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(message: string, at?: ErrorPlace) {
    super(at ? `${at.file.describe(at.start)}: ${message}` : message);
  }
}

/** A stated limit was passed. Unlike a missing include, this is never reduced to a finding. */
export class LimitError extends InputError {}

export function reasonOf(error: unknown): string {
  const reasons: Record<string, string> = {
    ENOENT: "no such file",
    ENOTDIR: "no such file",
    EISDIR: "it is a folder",
    EACCES: "permission denied",
    EPERM: "permission denied",
    ELOOP: "its symbolic links form a loop",
    ENOSPC: "the disk is full",
  };
  if (!(error instanceof Error)) return String(error);
  return ("code" in error && reasons[String(error.code)]) || error.message;
}
