"""`ignition serve`: a local page over a folder's logs and cases."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ignition.cli.printing import say


def serve(
    folder: Annotated[Path, Argument(metavar="[FOLDER]", help="The folder of logs and cases.")] = Path(),
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="The port; 0 takes any free one.")] = 8765,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Do any of these jobs on a page in the browser."""
    from ignition.web.server import listen, open_browser

    server, address = listen(folder, port)
    say(f"Serving {Path.cwd()} at {address}")
    say("Only this computer can reach it. Stop with Ctrl+C; every recorded shot is already saved.")
    if not no_browser:
        open_browser(address)
    server.run()
