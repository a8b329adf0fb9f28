(function () {
var await$1 = { await: async function  () { return 'settled' } }.await;
var yield$1 = { yield: function *  () { return 'done' } }.yield;
console.log(await$1.name, yield$1.name, yield$1().next().value);
await$1().then(value => console.log(value));
var yield$2 = { yield: async function *  () {} }.yield;
var await$2 = { await: async function *  () {} }.await;
var first = yield$2;
yield$2 = null;
console.log(await$2.name, first.name, yield$2);
var await$4 = { await: async function  () { "use strict"; return this } }.await;
console.log(await$4.name);
await$4().then(value => console.log(value));
let await$3 = class await { static self () { return await } };
var yield$3 = { yield: function * () {} }.yield;
var static$1 = function static () { return static$1 };
console.log(await$3.name, await$3.self() === await$3, yield$3.name, static$1().name);
})();
