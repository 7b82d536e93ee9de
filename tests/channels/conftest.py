import pytest

from stormdesk.channels import security
from tests.servers.certificates import Authority


@pytest.fixture
def authority(tmp_path, monkeypatch):
    """An authority that the program trusts, beside the system's own, for this test."""
    made = Authority(tmp_path)
    real = security.tls_context

    def trusting():
        context = real()
        context.load_verify_locations(made.file)
        return context

    # Where OpenSSL does the checking, this spares each connection the loading of the system's whole list.
    monkeypatch.setenv("SSL_CERT_FILE", str(made.file))
    monkeypatch.setattr(security, "tls_context", trusting)
    return made


@pytest.fixture
def far_away(monkeypatch):
    """Makes the program take the test's own servers for other computers."""
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(security, "is_this_computer", lambda _: False)
