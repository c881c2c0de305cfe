export function loadPhoneLibrary(): typeof import('libphonenumber-js/max')
