(function () {
var earlierRequire = typeof require === "function" ? require : null;
function requireById(id, forwarded) {
  var next = !forwarded && typeof require === "function" ? require : earlierRequire;
  if (next) return next(id, true);
  var missing = new Error("Cannot find module '" + id + "'");
  missing.code = "MODULE_NOT_FOUND";
  throw missing;
}
var require$1 = (0, function (id) {
  switch ("" + id) {
    case "./en": return en;
    case "./fr": return fr;
  }
  return requireById(id);
});
var en = 'hello';
var fr = 'salut';
var load = require$1;
console.log(require$1('./' + 'fr'.trim()), load('./en'));
try { require$1('./' + 'de'.trim()) } catch (e) { console.log(e.code, e.message) }
})();
