(function () {
var ab = 'app', größe = 1, 𠮷 = 2;
var ab$1 = 'u', größe$1 = 3, 𠮷$1 = 4;
var u = [ab$1, größe$1, 𠮷$1];
console.log(u, ab, größe, 𠮷);
})();
