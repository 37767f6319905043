/** The part of a Span that an error message needs. */
interface ErrorPlace {
  readonly file: { describe(offset: number): string };
  readonly start: number;
}

/** The input cannot be used at all: an unreadable file, bad usage, or an exceeded limit. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(message: string, at?: ErrorPlace) {
    super(at ? `${at.file.describe(at.start)}: ${message}` : message);
  }
}

/** A documented limit was exceeded. Unlike a missing include, this never becomes a finding. */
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
