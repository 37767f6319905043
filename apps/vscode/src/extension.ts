import * as vscode from "vscode";
import type {
  BaseLanguageClient,
  LanguageClientOptions,
  WorkspaceEdit,
} from "vscode-languageclient";

const LANGUAGES = ["abnf", "markdown", "xml", "plaintext", "html", "restructuredtext"];

/**
 * The activation code that the desktop and web extensions share. The language server starts only
 * when it is needed: for an ABNF file, a file that contains "BNF", or a command.
 */
export function start(
  context: vscode.ExtensionContext,
  makeClient: (options: LanguageClientOptions) => BaseLanguageClient,
): void {
  let started: Promise<BaseLanguageClient> | undefined;
  const ensureClient = () => (started ??= launch(context, makeClient));
  const startIfRelevant = (document: vscode.TextDocument) => {
    if (started || !LANGUAGES.includes(document.languageId)) return;
    const { languageId } = document;
    if (languageId === "abnf" || /bnf/i.test(document.getText())) void ensureClient();
  };

  const command = <Result>(
    name: string,
    use: (result: Result, client: BaseLanguageClient, title: string) => unknown,
  ) =>
    vscode.commands.registerCommand(`rfc-abnf.${name}`, async () => {
      const document = vscode.window.activeTextEditor?.document;
      try {
        if (!document) throw new Error("open a draft first");
        const client = await ensureClient();
        const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
        const result = await client.sendRequest<Result | null>(`rfc-abnf/${name}`, {
          textDocument,
        });
        if (result === null) throw new Error("this file cannot be read");
        await use(result, client, document.uri.path.split("/").at(-1)!);
      } catch (error) {
        void vscode.window.showErrorMessage(`rfc-abnf: ${(error as Error).message}`);
      }
    });

  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(startIfRelevant),
    vscode.workspace.onDidChangeTextDocument(({ document }) => startIfRelevant(document)),
    command<WorkspaceEdit>("appendix", applyAppendix),
    command<string>("view", (page, _, title) => {
      const options = { enableScripts: true, localResourceRoots: [] };
      const column = vscode.ViewColumn.Beside;
      vscode.window.createWebviewPanel("rfc-abnf.view", title, column, options).webview.html = page;
    }),
  );
  vscode.workspace.textDocuments.forEach(startIfRelevant);
}

async function launch(
  context: vscode.ExtensionContext,
  makeClient: (options: LanguageClientOptions) => BaseLanguageClient,
): Promise<BaseLanguageClient> {
  const fileEvents = vscode.workspace.createFileSystemWatcher("**/*");
  const client = makeClient({
    documentSelector: LANGUAGES.map((language) => ({ language })),
    synchronize: { configurationSection: "rfc-abnf", fileEvents },
  });
  context.subscriptions.push(fileEvents, client);
  await client.start();
  return client;
}

async function applyAppendix(edit: WorkspaceEdit, client: BaseLanguageClient): Promise<void> {
  const converted = await client.protocol2CodeConverter.asWorkspaceEdit(edit);
  if (converted.size > 0) await vscode.workspace.applyEdit(converted);
  else void vscode.window.showInformationMessage("The appendix is up to date.");
}
