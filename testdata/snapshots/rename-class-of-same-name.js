(function () {
let K$1 = class K { static version = 1 };
var Inner = class K { static outer () { return K$1.version } };
var declared = (0, function () { class K {} return [K$1.version, K.version] });
console.log(Inner.outer(), declared());
})();
