module.exports = require('libphonenumber-js/max')
