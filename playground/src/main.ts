// Joins the page's two halves, and hands them the files that the user gives.

import { CompressPage } from "./compress.js";
import { byId, onFileChosen, part, say } from "./dom.js";
import { RestorePage } from "./restore.js";

type Mode = "compress" | "restore";

let mode: Mode = "compress";
let table: File | undefined;
const pages = { compress: new CompressPage(() => table), restore: new RestorePage(() => table) };

function enter(next: Mode): void {
  pages[mode].leave();
  mode = next;
  byId(`mode-${mode}`, HTMLInputElement).checked = true;
  document.body.dataset.mode = mode;
  void pages[mode].update();
}

function compress(file: File): void {
  pages.compress.use({ name: file.name, data: file });
  enter("compress");
}

function restore(file: File): void {
  pages.restore.use(file);
  enter("restore");
}

async function open(file: File): Promise<void> {
  if (mode === "restore" || (await pages.restore.recognises(file))) restore(file);
  else compress(file);
}

function useTable(file: File | undefined): void {
  table = file;
  say("table-name", file?.name);
  part("remove-table").hidden = !file;
  part("table-button").focus();
  enter(mode);
}

part("mode-compress").onchange = () => enter("compress");
part("mode-restore").onchange = () => enter("restore");
onFileChosen("file", open);
onFileChosen("coded", restore);
onFileChosen("table", useTable);
part("remove-table").onclick = () => useTable(undefined);

part("compress-instead").onclick = () => {
  if (pages.restore.file) compress(pages.restore.file);
  part("coder").focus();
};
part("show-tree").onclick = () => {
  if (!pages.restore.result) return;
  const { file, name, plain, settings } = pages.restore.result;
  pages.compress.use({ name, data: plain, origin: { file, storedName: settings.name } }, settings);
  enter("compress");
  part("coder").focus();
};

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", (event) => {
  if (!event.relatedTarget) document.body.classList.remove("dragging");
});
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dragging");
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  if (event.target instanceof Node && part("table-field").contains(event.target)) useTable(file);
  else void open(file);
});

enter("compress");
