// Runs `bboom lsp`, and starts it afresh when its settings change.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const settings = vscode.workspace.getConfiguration("bboom");
  const server = { command: settings.get("path") || "bboom", args: ["lsp", ...settings.get("arguments")] };
  client = new LanguageClient("bboom", "bboom", server, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "bboom" })),
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage("bboom lsp did not start. Check the settings bboom.path and bboom.arguments.");
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.dispose();
  }
}

exports.activate = (context) => {
  let started = start();
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("bboom")) {
        started = started.then(stop).then(start, start);
      }
    }),
  );
  return started;
};

exports.deactivate = stop;
