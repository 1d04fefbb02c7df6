"""Only this page, in a browser on this computer, may read the folder or change it."""

import re
from secrets import compare_digest

from flask import Response, abort, request

from ignition.web.limits import LARGEST_REQUEST, TOO_LARGE
from ignition.web.site import site

_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self' 'unsafe-inline'; script-src 'self'; img-src data:; "
        "connect-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",  # Back must never show an old level
}


def _is_foreign() -> bool:
    host = request.headers.get("Host", "")
    own_origin = f"http://{host}"
    from_another_site = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    return (
        not _OWN_HOST.fullmatch(host)
        or request.headers.get("Origin", own_origin) != own_origin
        or (from_another_site and request.path != "/")
    )


def _has_token() -> bool:
    sent = request.form.get("token", "")
    return compare_digest(sent.encode(), site().token.encode())


def check_request() -> Response | None:
    """Refuse a request from elsewhere, one that is too large, and a form without this server's token."""
    if _is_foreign():
        words = "Refused: this request came from elsewhere. Open the address that Ignition printed when it started."
        return Response(words, 403, mimetype="text/plain")
    if (request.content_length or 0) > LARGEST_REQUEST:
        abort(413, TOO_LARGE)
    if request.method == "POST" and not _has_token():
        abort(403, "This form is from before Ignition was last started, so nothing was saved. Enter it again.")
    return None


def add_headers(response: Response) -> Response:
    """Tell the browser to load nothing from elsewhere, to keep nothing, and to let no other page frame this one."""
    response.headers.update(_HEADERS)
    return response
