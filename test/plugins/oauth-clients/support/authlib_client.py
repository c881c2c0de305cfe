"""Uses the provider as Authlib's manual shows. It prints the authorization URL, reads the URL to
which the user came back, and prints what it has found as JSON."""

import json
import sys

import requests
from authlib.common.security import generate_token
from authlib.integrations.requests_client import OAuth2Session
from authlib.jose import JsonWebKey, jwt
from authlib.oidc.core import CodeIDToken
from authlib.oidc.discovery import get_well_known_url

issuer, client_id, secret, redirect_uri = sys.argv[1:]

metadata = requests.get(get_well_known_url(issuer, external=True)).json()
keys = JsonWebKey.import_key_set(requests.get(metadata["jwks_uri"]).json())
token_url = metadata["token_endpoint"]

user = OAuth2Session(
    client_id,
    secret,
    scope="openid profile email",
    redirect_uri=redirect_uri,
    code_challenge_method="S256",
)
verifier, nonce = generate_token(48), generate_token(20)
url, state = user.create_authorization_url(
    metadata["authorization_endpoint"], code_verifier=verifier, nonce=nonce
)
print(url, flush=True)
first = dict(
    user.fetch_token(token_url, authorization_response=input(), state=state, code_verifier=verifier)
)

claims = jwt.decode(
    first["id_token"],
    keys,
    claims_cls=CodeIDToken,
    claims_options={"iss": {"values": [issuer]}, "aud": {"values": [client_id]}},
    claims_params={"nonce": nonce, "client_id": client_id, "access_token": first["access_token"]},
)
claims.validate()

second = user.refresh_token(token_url)
user_info = user.get(metadata["userinfo_endpoint"]).json()


def is_active(token):
    return user.introspect_token(metadata["introspection_endpoint"], token=token).json()["active"]


was_active = is_active(second["access_token"])
user.revoke_token(metadata["revocation_endpoint"], token=second["refresh_token"]).raise_for_status()

machine = OAuth2Session(client_id, secret, scope="orders:read")
own = machine.fetch_token(token_url, grant_type="client_credentials")

found = {
    "subject": claims["sub"],
    "email": user_info["email"],
    "hasRotated": second["refresh_token"] != first["refresh_token"],
    "wasActive": was_active,
    "isActive": is_active(second["access_token"]),
    "ownScope": jwt.decode(own["access_token"], keys)["scope"],
}
print(json.dumps(found))
