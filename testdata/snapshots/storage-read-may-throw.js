(function () {
var storage, kind;
try { storage = globalThis.localStorage } catch (e) { console.log('blocked') }
try { kind = typeof globalThis.localStorage } catch (e) { console.log('blocked again') }
var unused = globalThis.localStorage;
})();
