// The auth server of a release. Its arguments are the path of its bundle, and its options as JSON.
const [bundle, options] = process.argv.slice(2)
const { serve } = await import(bundle)
const { url } = await serve({ ...JSON.parse(options), port: 0 })
console.log(`Ready at ${url} `)
