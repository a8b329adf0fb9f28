(function () {
var __importDefault = void 0 || function (mod) { return mod && mod.__esModule ? mod : { default: mod } };
console.log(__importDefault(1).default);
console.log(__importDefault(2).default);
})();
