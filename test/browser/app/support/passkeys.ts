/** Gives the page Chromium's virtual authenticator, which answers every prompt by itself. */
export async function plugInAuthenticator(page) {
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('WebAuthn.enable')
  const { authenticatorId } = await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  })
  return {
    /** Whether the user's fingerprint is recognised. */
    setVerified: (isUserVerified) =>
      devtools.send('WebAuthn.setUserVerified', { authenticatorId, isUserVerified }),
  }
}

/** As in a browser without it. The virtual authenticator would otherwise sign in at once. */
export async function turnAutofillOff(page) {
  function turnOff() {
    if (isSecureContext) PublicKeyCredential.isConditionalMediationAvailable = async () => false
  }
  await page.addInitScript(turnOff)
  await page.evaluate(turnOff)
}
