// This is CommonJS, so that a caller who cannot wait can load the library at its first use. Unlike
// `createRequire`, a plain `require` is followed by an app's bundler.
exports.loadPhoneLibrary = () => require('./library.cjs')
