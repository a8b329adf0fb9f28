(function () {
console.log(twice(), twice.name, typeof bare, typeof assigned, typeof nested);
function twice () { return 1 }
function twice () { return 2 }
var bare;
function bare () {}
var assigned = 1;
function assigned () {}
if (globalThis.missing) { var nested };
function nested () {}
console.log(assigned, bare.name);
})();
