// Puts requests to package service, away from the page's own thread. An answer never rejects, unless its signal is aborted.
import { TooLarge, isTooLarge } from "./program.js";

const nanosecondsPerMillisecond = 1e6;

// What an engine answers when the work has ended without a response.
function abandoned(request, why) {
  return request.task === "check" ? { verdict: { kind: "unknown", summary: `unknown: ${why}; nothing was established` } } : { fault: why };
}

export function engineFor(setup) {
  const ask = setup.module ? inWorkers(setup) : atServer;
  return async (request, signal) => {
    if (isTooLarge(request.source)) return { fault: new TooLarge().message };
    const response = await ask(request, signal).catch(error => ({ fault: error.message }));
    signal?.throwIfAborted();
    return response;
  };
}

// Fetches from the page's own server, and throws with words for the user.
export async function fetched(name, options) {
  const response = await fetch(name, options).catch(() => {
    throw new Error("the server does not answer. Your program is still here, and you can download it");
  });
  if (response.ok) return response;
  const isOurs = response.headers.get("Content-Type")?.startsWith("text/plain");
  throw new Error(isOurs ? (await response.text()).trim() : `${name} cannot be loaded: ${response.status} ${response.statusText}`);
}

async function atServer(request, signal) {
  return (await fetched("answer", { method: "POST", body: JSON.stringify(request), signal })).json();
}

function inWorkers(setup) {
  let compiled;
  const module = () => compiled ??= compile(setup.module).catch(error => {
    compiled = undefined; // the network may be back for the next request
    throw error;
  });
  const checks = new Desk(module, setup.limits, setup.grace), quick = new Desk(module, setup.quickLimits, setup.grace);
  return (request, signal) => (request.task === "check" ? checks : quick).ask(request, signal);
}

async function compile(name) {
  let bytes = await (await fetched(name)).arrayBuffer();
  const isPacked = new DataView(bytes).getUint16(0) === 0x1f8b; // some hosts have the browser unpack it
  if (isPacked) bytes = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  return WebAssembly.compile(bytes);
}

// A worker that takes requests in turn. It is replaced if it is stopped, fails, or has grown: WebAssembly gives no memory back.
class Desk {
  #worker;
  #last = Promise.resolve();

  constructor(module, limits, grace) {
    Object.assign(this, { module, limits, grace });
    this.#start().catch(() => {}); // the first request tries again, and tells
  }

  ask(request, signal) {
    const answer = this.#last.then(async () => {
      await this.#start();
      signal?.throwIfAborted();
      return this.#exchange(request, signal);
    });
    this.#last = answer.catch(() => {});
    return answer;
  }

  async #start() {
    const module = await this.module();
    if (this.#worker) return;
    this.#worker = new Worker("worker.js");
    this.#worker.onerror = () => { this.#worker = undefined; };
    this.#worker.postMessage({ module, mostBytes: this.limits.bytes });
  }

  #exchange(request, signal) {
    const worker = this.#worker, { limits } = this, watching = new AbortController();
    return new Promise(resolve => {
      const finish = (response, keeps) => {
        watching.abort();
        clearTimeout(timer);
        if (!keeps) {
          worker.terminate();
          this.#worker = undefined;
        }
        resolve(response);
      };
      const fail = why => finish(abandoned(request, why));
      const timer = limits.nanoseconds > 0 && setTimeout(fail, Math.min((limits.nanoseconds + this.grace) / nanosecondsPerMillisecond, 2 ** 31 - 1),
        `the time limit of ${limits.nanoseconds / 1e9}s was reached`);
      const on = (target, event, listener) => target?.addEventListener(event, listener, { signal: watching.signal });
      on(worker, "error", event => fail(`the checker stopped: ${event.message ?? "it cannot be loaded"}`));
      on(worker, "message", ({ data }) => data.failure ? fail(data.failure) : finish(data.response, data.isFit));
      // A quick task is seldom worth a new worker, but one that has lasted may be endless.
      const patience = request.task === "check" ? 0 : 300;
      on(signal, "abort", () => setTimeout(() => watching.signal.aborted || fail("it was stopped"), patience));
      worker.postMessage({ request: JSON.stringify({ ...request, limits }) });
    });
  }
}
