"""Certificates for the tests' servers, from an authority that exists only for one test."""

import ssl
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

PEM = serialization.Encoding.PEM
HERE = x509.IPAddress(ip_address("127.0.0.1"))


class Authority:
    """Makes servers' SSL contexts. Its own certificate is in `file`."""

    def __init__(self, folder):
        self._folder = folder
        self._key = ec.generate_private_key(ec.SECP256R1())
        self._name = x509.Name.from_rfc4514_string("CN=Test authority")
        own = _unsigned(self._name, self._name, self._key).add_extension(x509.BasicConstraints(True, None), True)
        self.file = folder / "authority.pem"
        self.file.write_bytes(own.sign(self._key, hashes.SHA256()).public_bytes(PEM))

    def good(self):
        return self._context()

    def self_signed(self):
        return self._context(vouched=False)

    def wrong_name(self):
        return self._context(made_out_to=x509.DNSName("other.example"))

    def expired(self):
        return self._context(days_left=-1)

    def _context(self, made_out_to=HERE, vouched=True, days_left=30):
        key = ec.generate_private_key(ec.SECP256R1())
        name = x509.Name.from_rfc4514_string("CN=Test server")
        issuer, signer = (self._name, self._key) if vouched else (name, key)
        names = x509.SubjectAlternativeName([made_out_to])
        signed = _unsigned(issuer, name, key, days_left).add_extension(names, False).sign(signer, hashes.SHA256())
        secret = key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        file = self._folder / "server.pem"
        file.write_bytes(secret + signed.public_bytes(PEM))
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(file)
        return context


def _unsigned(issuer, subject, key, days_left=30):
    now = datetime.now(UTC)
    span = (now - timedelta(days=30), now + timedelta(days=days_left))
    return x509.CertificateBuilder(issuer, subject, key.public_key(), x509.random_serial_number(), *span)
