(function () {
var browser = shim();
var global$1 = typeof global !== "undefined" ? global : typeof self !== "undefined" ? self : typeof window !== "undefined" ? window : {};
var buffer = shim();
var Buffer = buffer.Buffer;
var __filename = "/app.js";
var __dirname = "/";
var dep = {};
dep.browser = browser.browser;
dep.viaThis = 1;
console.log(typeof browser.nextTick, global$1 === globalThis, Buffer.from('a').toString('hex'), __filename, __dirname, dep);
})();
