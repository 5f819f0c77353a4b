// @ts-check
// Starts `glibpad lsp` for scripts and shaders.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  const command = vscode.workspace.getConfiguration("glibpad").get("path", "glibpad");
  const changes = vscode.workspace.createFileSystemWatcher("**/*.{glib,glsl,frag,vert,geom,tcs,tes,comp,fs}");
  const client = new LanguageClient(
    "glibpad",
    { command, args: ["lsp"] },
    {
      documentSelector: ["glib", "glsl"].map((language) => ({ scheme: "file", language })),
      synchronize: { fileEvents: changes },
    },
  );
  context.subscriptions.push(changes, client);
  await client.start();
}

module.exports = { activate };
