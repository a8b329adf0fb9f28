(function () {
/*! keep this licence comment */
var t = ['</script>', '//# sourceMappingURL=not-a-comment', `
line`, 'require("./x")'];
console.log(t);
})();
