(function () {
var static$1 = 010, yield$1 = 08, await$1 = '\101', package$1 = 1;
 //-- an HTML comment
function second (a, a) { return a }
var old = [static$1, yield$1, await$1, package$1, second(1, 2)];
console.log(old);
})();
