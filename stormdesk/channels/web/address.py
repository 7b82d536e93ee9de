"""A web address, and the secrets that go only to its own server."""

import httpx

from stormdesk.channels import security
from stormdesk.channels.failures import BadAddress, BadReply, Untrusted

SENT_ELSEWHERE = "The request was sent on somewhere else. This network may need you to sign in."

_SECRET_NAMES = ("token", "password", "passwd", "pwd", "secret", "apikey", "api_key", "api-key", "subscription-key")
_MOST_PORT = 65535


class WebAddress:
    """An http or https address. `url` is without the name and password, which are in `login`."""

    def __init__(self, text: str, password: str = "") -> None:
        given = _parsed(text)
        self.url = given.copy_with(username=None, password=None, fragment=None)
        self.host = given.host
        self.login: httpx.BasicAuth | None = None
        password = password or given.password
        if given.username or password:
            self.login = httpx.BasicAuth(given.username, password)
        in_query = [value for name, value in given.params.multi_items() if name.lower().endswith(_SECRET_NAMES)]
        self.secrets = [secret for secret in (password, *in_query) if secret]
        self.has_credentials = bool(self.login or self.secrets)
        if self.has_credentials and given.scheme == "http" and not security.is_this_computer(self.host):
            raise Untrusted(f"Plain http would send the password or token to {self.host} unencrypted. Use https.")

    def is_own(self, url: httpx.URL) -> bool:
        """Whether that is on this address's server, or is the same server's step up from http to https."""
        if (url.scheme, url.netloc) == (self.url.scheme, self.url.netloc):
            return True
        return (url.scheme, url.host, url.port, self.url.port) == ("https", self.host, None, None)

    def redirected(self, source: httpx.URL, target: httpx.URL) -> httpx.URL:
        """Where to go when a server sends a request on. Another server is given no secret, even an echoed one."""
        if source.scheme == "https" and target.scheme != "https":
            raise Untrusted(f"{source.host} sent the request on to an unencrypted address, which was not followed.")
        turns_inward = security.is_this_computer(target.host) and not security.is_this_computer(self.host)
        if turns_inward or target.scheme not in ("http", "https"):
            raise BadReply(SENT_ELSEWHERE)
        target = target.copy_with(username=None, password=None)
        if self.is_own(target):
            return target
        for name, value in target.params.multi_items():
            if any(secret in value for secret in self.secrets):
                target = target.copy_remove_param(name)
        return target

    def next_page(self, page: httpx.URL, link: str) -> httpx.URL:
        """Where a page's link to the next one leads. It must stay on that server, which may still want the token."""
        target = page.join(link).copy_with(username=None, password=None, fragment=None)
        if target.netloc != page.netloc:
            raise BadReply(f"{self.host} has the rest of its list on another server, which was not asked.")
        # A server behind a proxy does not know that it is reached by https.
        target = target.copy_with(scheme=page.scheme)
        for name, value in self.url.params.multi_items():
            if value in self.secrets and name not in target.params and self.is_own(target):
                target = target.copy_add_param(name, value)
        return target


def _parsed(text: str) -> httpx.URL:
    try:
        url = httpx.URL(text.strip())
        if url.scheme in ("http", "https") and url.host and 0 <= (url.port or 0) <= _MOST_PORT:
            return url
    except (httpx.InvalidURL, ValueError):
        pass
    raise BadAddress("That is not a web address. Write it like https://example.org/calls.json.")
