(function () {
var path = ['__pro', 'to__'].join('');
JSON.parse('{}')[path].verbose = true;
const options = {};
function report () {
  console.log(options.verbose ? 'on' : 'off')
  if (false) {}
}
setTimeout(report);
})();
