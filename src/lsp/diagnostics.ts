import { type Connection, type Diagnostic, DiagnosticSeverity, Range } from "vscode-languageserver";
import type { Workspace } from "../editor/workspace.js";
import { cached } from "../source/collections.js";
import type { ProtocolConverter } from "./convert.js";
import type { Platform } from "./platform.js";

/** Updates the client's diagnostics whenever an open buffer or a file on disk changes. */
export class DiagnosticsPublisher {
  private published = new Map<string, string>();
  private readonly watchers = new Map<string, () => void>();
  /**
   * URIs whose diagnostics are sent even if they are unchanged, because the client expects them.
   */
  private readonly awaited = new Set<string>();
  private queue = Promise.resolve();
  private scheduled = false;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly addresses: ProtocolConverter,
    private readonly platform: Platform,
  ) {}

  /** Call this when a file has changed on disk. */
  changed(path: string): void {
    this.platform.forget?.(path);
    this.workspace.changed(path);
    this.schedule();
  }

  /** Publishes after a short delay, so that changes that arrive together are analysed once. */
  schedule(uri?: string): void {
    if (uri) this.awaited.add(uri);
    if (this.scheduled) return;
    this.scheduled = true;
    setTimeout(() => {
      this.scheduled = false;
      this.queue = this.queue
        .then(() => this.publish())
        .catch((error: Error) => this.connection.console.error(error.message));
    }, 5);
  }

  private async publish(): Promise<void> {
    const awaited = new Set(this.awaited);
    this.awaited.clear();
    const analyses = await this.workspace.openAnalyses();
    const current = new Map<string, Diagnostic[]>(
      [...this.published.keys(), ...awaited].map((uri) => [uri, []]),
    );
    const add = (path: string, diagnostic: Diagnostic) =>
      cached(current, this.addresses.uriOf(path), () => []).push(diagnostic);
    for (const analysis of analyses.filter((one) => this.workspace.isAbnfDocument(one))) {
      if (analysis.draft) {
        for (const finding of analysis.findings) {
          add(finding.at.file.path, this.addresses.diagnosticOf(finding));
        }
      } else {
        add(analysis.path, {
          source: "rfc-abnf",
          range: Range.create(0, 0, 0, 0),
          severity: DiagnosticSeverity.Error,
          message: analysis.failure,
        });
      }
    }
    this.watch(this.workspace.foldersToWatch(analyses));
    const before = this.published;
    this.published = new Map();
    for (const [uri, diagnostics] of current) {
      const json = JSON.stringify(diagnostics);
      if (diagnostics.length > 0) this.published.set(uri, json);
      if (awaited.has(uri) || json !== before.get(uri)) {
        await this.connection.sendDiagnostics({ uri, diagnostics });
      }
    }
  }

  /** Watches exactly these folders. The server does this itself, because not every client does. */
  private watch(folders: ReadonlySet<string>): void {
    for (const [folder, stop] of this.watchers) {
      if (!folders.has(folder) && this.watchers.delete(folder)) stop();
    }
    for (const folder of [...folders].filter((one) => !this.watchers.has(one))) {
      const stop = this.platform.watch?.(folder, (path) => this.changed(path));
      if (stop) this.watchers.set(folder, stop);
    }
  }
}
