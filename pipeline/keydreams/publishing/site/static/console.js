// The console's page. All that it shows of a query, a link or a result goes in as text.
"use strict";

const MOST_ROWS = 500;
const MOST_CHARACTERS = 100_000; // On the screen, in all cells together.
const PROBE_BYTES = 4096;

const byId = (id) => document.getElementById(id);
const located = ({ path, size }) => ({ url: new URL(path, location.href).href, size });
const files = JSON.parse(byId("console").dataset.files);
const parts = files.database.map(located);
const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const sizeOf = (sources) => sources.reduce((sum, { size }) => sum + size, 0);

let wasm, whole; // The engine, and the database if it had to be downloaded. They outlast a stop.
let worker, running, shownSql, shownCsv;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function tell(text, share) {
  byId("status").textContent = text;
  if (share === undefined) byId("progress").removeAttribute("value");
  else byId("progress").value = share;
}

// The host and the engine

async function download(what, sources, type, signal) {
  const failed = (cause) => {
    throw new Error(`The host did not send ${what} (${cause}). Try again, or reload the page.`);
  };
  const chunks = [];
  let arrived = 0;
  for (const { url } of sources) {
    const reply = await fetch(url, { signal }).catch(() => failed("no connection"));
    if (!reply.ok) failed(`HTTP ${reply.status}`);
    const reader = reply.body.getReader();
    for (let chunk; (chunk = (await reader.read().catch(() => failed("the connection broke"))).value); ) {
      chunks.push(chunk);
      arrived += chunk.length;
      tell(`Loading ${what}: ${megabytes(arrived)} of ${megabytes(sizeOf(sources))}`, arrived / sizeOf(sources));
    }
  }
  if (arrived !== sizeOf(sources)) failed("its length is wrong");
  return new Blob(chunks, { type });
}

// A host that compresses first and cuts afterwards gives itself away by the length that it states.
async function hasRanges(signal) {
  const { url, size } = parts[0];
  const last = Math.min(PROBE_BYTES, size) - 1;
  let reply;
  try {
    reply = await fetch(url, { headers: { Range: `bytes=0-${last}` }, cache: "no-store", signal });
  } catch {
    signal.throwIfAborted();
    return false; // A browser may refuse a range that it cannot decompress.
  }
  reply.body?.cancel().catch(() => {});
  if (!reply.ok) throw new Error(`The host did not send the database (HTTP ${reply.status}). Reload the page.`);
  return reply.headers.get("Content-Range") === `bytes 0-${last}/${size}`;
}

function consent(signal) {
  tell("");
  byId("consent").hidden = false;
  byId("progress").hidden = true;
  return new Promise((resolve, reject) => {
    byId("agree").onclick = resolve;
    signal.addEventListener("abort", reject);
  }).then(() => {
    byId("consent").hidden = true;
    byId("progress").hidden = false;
  });
}

function endWorker() {
  worker?.terminate();
  worker = undefined;
}

function ask(message, doing, signal) {
  signal.throwIfAborted();
  const started = performance.now();
  let read = 0;
  const tick = () => {
    const seconds = Math.floor((performance.now() - started) / 1000);
    tell(`${doing}: ${seconds} s${read ? `, ${megabytes(read)} read` : ""}`);
  };
  const timer = setInterval(tick, 200);
  tick();
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", reject);
    worker.onerror = (event) => worker.onmessage({ data: { error: `The engine failed: ${event.message}`, isFatal: true } });
    worker.onmessage = ({ data }) => {
      if ("read" in data) read += data.read;
      else if ("answer" in data) resolve(data.answer);
      else {
        if (data.isFatal || !message.sql) endWorker();
        reject(new Error(data.error));
      }
    };
    worker.postMessage(message);
  }).finally(() => clearInterval(timer));
}

async function startWorker(signal) {
  if (location.protocol === "file:") throw new Error("This page needs a web server: use keydreams site --preview.");
  tell("Loading the engine");
  wasm ??= await download("the engine", [located(files.engine)], "application/wasm", signal);
  if (!whole && !(await hasRanges(signal))) {
    await consent(signal);
    whole = await download("the database", parts, "", signal);
  }
  signal.throwIfAborted();
  // Only a worker made from a blob is held to the page's policy, which allows no other host.
  const scripts = new URL("console/", location.href).href;
  const source = new Blob([`importScripts(${JSON.stringify(`${scripts}worker.js`)})`], { type: "text/javascript" });
  worker = new Worker(URL.createObjectURL(source));
  await ask({ scripts, wasm, whole, parts }, "Starting the engine", signal);
}

function setBusy(isBusy) {
  byId("stop").hidden = byId("progress").hidden = !isBusy;
  byId("consent").hidden = true;
  byId("console").setAttribute("aria-busy", isBusy);
}

function stop() {
  if (!running) return;
  running.abort();
  running = undefined;
  endWorker();
  setBusy(false);
  tell("Stopped.");
}

function fail(line) {
  tell("");
  byId("error").textContent = line;
}

// One request at a time: a new one stops the last.
async function request(message, use) {
  stop();
  const { signal } = (running = new AbortController());
  fail("");
  setBusy(true);
  try {
    if (!worker) await startWorker(signal);
    use(await ask(message, "Running", signal));
  } catch (error) {
    if (signal.aborted) return;
    fail(error.message.replace("Parser Error: Expected a single SELECT statement", "The console runs one query at a time: a SELECT, or a FROM."));
  }
  running = undefined;
  setBusy(false);
  byId("outcome").scrollIntoView({ block: "nearest" });
}

// Results

const TERM = /^-?(\d+|(\d+\*)?x\d+(\^\d+)?(\*x\d+(\^\d+)?)*)$/;
const isPolynomial = (text) => text.includes("x") && text.split(/ [+-] /).every((term) => TERM.test(term));

// The signs * and ^ stay, unseen, or x1^2 would be copied as x12.
function typeset(cell, polynomial) {
  cell.className = "maths";
  for (const [, before, times, index, power] of polynomial.matchAll(/([^x*]*)(\*?)(?:x(\d+)(?:\^(\d+))?)?/g)) {
    cell.append(before.replaceAll("-", "−"));
    if (times) cell.append(element("span", "*"));
    if (index) cell.append(element("var", "x"), element("sub", index));
    if (power) cell.append(element("sup", element("span", "^"), power));
  }
}

function cellOf(value) {
  const cell = element("td");
  const text = value?.length > MOST_CHARACTERS ? value.slice(0, MOST_CHARACTERS).replace(/ [+-]( [^ ]{0,200})?$| $/, "") : value;
  if (text === null) cell.append(element("i", "NULL"));
  else if (isPolynomial(text)) typeset(cell, text);
  else {
    cell.append(text);
    cell.classList.toggle("short", text.length < 45);
  }
  if (text !== value) cell.append(" …");
  return cell;
}

function show({ names, rows, csv }) {
  shownCsv = csv;
  let characters = 0;
  const shown = [];
  for (const row of rows.slice(0, MOST_ROWS)) {
    if (characters > MOST_CHARACTERS) break;
    characters += row.join("").length;
    shown.push(row);
  }
  const cuts = [];
  if (shown.length < rows.length) cuts.push(`the result after ${counted(shown.length, "row")}`);
  if (shown.flat().some((value) => value?.length > MOST_CHARACTERS)) cuts.push("a long value at …");
  byId("cut").textContent = cuts.length ? `The screen cuts ${cuts.join(", and ")}. The CSV has all of it.` : "";
  byId("empty").hidden = rows.length > 0;
  byId("table").classList.toggle("single", rows.length === 1 && names.length === 1);
  byId("table").replaceChildren(
    element("thead", element("tr", ...names.map((name) => element("th", name)))),
    element("tbody", ...shown.map((row) => element("tr", ...row.map(cellOf)))),
  );
  byId("result").hidden = false;
  tell(`${shown.length < rows.length ? "The first " : ""}${counted(shown.length, "row")}`);
}

function save(blob) {
  const link = Object.assign(element("a"), { href: URL.createObjectURL(blob), download: "keydreams.csv" });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  tell("Saved as keydreams.csv");
}

// The box, the form and the address

// The result and the form each fade once they are not those of the query in the box.
function markStale() {
  byId("result").classList.toggle("stale", byId("sql").value !== shownSql);
  byId("form")?.classList.toggle("stale", byId("sql").value !== formSql());
}

function write(sql) {
  byId("sql").value = sql;
  markStale();
  byId("sql").rows = Math.min(Math.max(sql.split("\n").length + 1, 3), 16);
}

// Brackets and quotes are encoded too, since a mail program or Markdown would end the link there.
const fragmentOf = (sql) =>
  `#sql=${encodeURIComponent(sql).replace(/[!'()*~]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)}`;

function run() {
  shownSql = byId("sql").value;
  markStale();
  byId("result").hidden = true;
  byId("link").href = fragmentOf(shownSql);
  request({ sql: shownSql, limit: MOST_ROWS + 1 }, show);
  byId("console").scrollIntoView({ block: "nearest" });
}

function runAndRemember(event) {
  event.preventDefault();
  const fragment = fragmentOf(byId("sql").value);
  if (location.hash !== fragment) history.pushState(null, "", fragment);
  run();
}

function followLink() {
  if (!location.hash.startsWith("#sql=")) return;
  try {
    write(decodeURIComponent(location.hash.slice("#sql=".length)));
  } catch {
    stop();
    byId("result").hidden = true;
    fail("This link is damaged: what follows #sql= is not percent-encoded.");
    return;
  }
  run();
  byId("console").scrollIntoView();
}

function formSql() {
  const { alpha, beta, a } = byId("form").elements;
  // As everywhere in keydreams, bare digits are one digit a part.
  const list = ({ value }) => `[${value.match(/^ *\d+ *$/.test(value) ? /\d/g : /\d+/g).join(", ")}]`;
  if (!byId("form").checkValidity()) return undefined;
  if (!beta.value) return `SELECT key_polynomial(${list(alpha)}) AS polynomial`;
  return `SELECT branching_coefficient(${list(alpha)}, ${list(beta)}, ${a.valueAsNumber}) AS coefficient`;
}

// A form that is not valid empties the box, which would otherwise ask about what was typed before.
function writeFromForm() {
  const { beta, a } = byId("form").elements;
  a.disabled = !beta.value;
  write(formSql() ?? "");
}

byId("query").addEventListener("submit", runAndRemember);
byId("sql").addEventListener("input", markStale);
byId("sql").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) byId("query").requestSubmit();
});
byId("form")?.addEventListener("input", writeFromForm);
byId("form")?.addEventListener("submit", (event) => {
  writeFromForm();
  runAndRemember(event);
});
for (const example of document.querySelectorAll("[data-sql]")) {
  example.addEventListener("click", (event) => {
    write(example.dataset.sql);
    runAndRemember(event);
  });
}
byId("stop").addEventListener("click", stop);
byId("csv").addEventListener("click", () => (shownCsv ? save(shownCsv) : request({ sql: shownSql }, save)));
byId("link").addEventListener("click", async (event) => {
  if (!navigator.clipboard) return;
  event.preventDefault();
  await navigator.clipboard.writeText(byId("link").href);
  tell("The link is copied.");
});
addEventListener("hashchange", followLink);
followLink();
