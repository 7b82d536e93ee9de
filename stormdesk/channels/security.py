"""What keeps a connection private: checked certificates, and no password in the clear beyond this computer."""

import ssl
from collections.abc import Iterable
from ipaddress import ip_address

import truststore

from stormdesk.channels.failures import Untrusted

_MOST_QUOTED = 160  # characters
_OUT_OF_DATE = (9, 10)  # OpenSSL's codes for a certificate that is not yet valid, or has expired
_WRONG_NAME = (62, 64)  # and for one that is made out to another name or address


def tls_context() -> ssl.SSLContext:
    """It trusts what the system trusts, so a certificate that a county's IT staff installed is honored."""
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    return context


def is_this_computer(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def tls_failure(host: str, error: BaseException | None) -> Untrusted | None:
    """The failure in plain words, if this error or one behind it means that no private connection could be made."""
    while error and not isinstance(error, ssl.SSLError):
        error = error.__cause__ or error.__context__
    if isinstance(error, ssl.SSLCertVerificationError):
        return Untrusted(f"The certificate of {host} {_certificate_fault(error)}")
    reason = getattr(error, "reason", None) or ""
    if any(word in reason for word in ("VERSION", "PROTOCOL", "HANDSHAKE", "RECORD_LAYER")) and "EOF" not in reason:
        return Untrusted(f"{host} does not offer an encrypted connection on that port. Check the address and port.")
    return None


def _certificate_fault(error: ssl.SSLCertVerificationError) -> str:
    code = getattr(error, "verify_code", None)
    if code in _WRONG_NAME:
        return "is for another name. Check the address. This network may also need you to sign in."
    if code in _OUT_OF_DATE:
        return "is out of date. Check this computer's date."
    return "is not trusted. Check this computer's date, or try another network."


def quoted(words: object, secrets: Iterable[str]) -> str:
    """A server's own words, made fit for a message: one short line, without any secret that it echoed."""
    text = str(words)
    for secret in filter(None, secrets):
        text = text.replace(secret, "…")
    printable = "".join(filter(str.isprintable, " ".join(text.split())))
    return printable[:_MOST_QUOTED].rstrip(". ")
