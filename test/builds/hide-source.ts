// What an engine that keeps no source text, such as Hermes, gives for every function.
Function.prototype.toString = function () {
  return `function ${this.name}(a0) { [bytecode] }`;
};
