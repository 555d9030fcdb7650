// Makes up for a difference of Wine. TypeScript's process holds the name of its pipe with a first instance that it never
// reads. Windows lets no client connect to that one. Wine does, so it is taken here, and the client tries again.
const fs = process.getBuiltinModule('node:fs');

const { openSync } = fs;
const taken = new Set();
fs.openSync = (path, ...rest) => {
  const descriptor = openSync(path, ...rest);
  if (!String(path).startsWith('\\\\.\\pipe\\') || taken.has(path)) return descriptor;
  taken.add(path);
  return openSync(path, ...rest);
};
