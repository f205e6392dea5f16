// Runs the WebAssembly module. The first message brings it, and each later one a request.
importScripts("wasm_exec.js");

const mostKept = 256 << 20;
let started, memory;

// Go calls this with its response.
function respond(text) {
  const response = JSON.parse(text);
  const leftWork = response.fault !== undefined || response.verdict?.kind === "unknown"; // it may have given up on a goroutine
  postMessage({ response, isFit: !leftWork && memory.buffer.byteLength <= mostKept });
}

async function start({ module, mostBytes }) {
  const go = new Go(), imports = go.importObject.gojs, afterGrowth = imports["runtime.resetMemoryDataView"];
  go.exit = () => postMessage({ failure: "the checker stopped, perhaps because the browser has no more memory for it" });
  // The engines stop near the limit by themselves. This is for what does not, and leaves room for the gaps in the heap.
  imports["runtime.resetMemoryDataView"] = stack => {
    if (memory.buffer.byteLength > 1.5 * mostBytes + (64 << 20)) throw new Error(`the memory limit of ${mostBytes / 2 ** 20} MiB was reached`);
    afterGrowth(stack);
  };
  const instance = await WebAssembly.instantiate(module, go.importObject);
  memory = instance.exports.mem;
  go.run(instance); // it defines answer before it first waits
}

onmessage = async ({ data }) => {
  if (data.module) {
    started = start(data);
    return;
  }
  try {
    await started;
    answer(data.request);
  } catch (error) {
    const isDeep = error instanceof RangeError && /stack/.test(error.message) || error.name === "InternalError"; // the latter is Firefox's
    postMessage({ failure: isDeep ? "the program is nested too deeply for this browser" : error.message });
  }
};
