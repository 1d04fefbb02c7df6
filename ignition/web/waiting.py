"""Long work, as the browser follows it or cancels it."""

import re

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from ignition.web.site import site
from ignition.web.work import Job

routes = Blueprint("waiting", __name__)
_OWN_ADDRESS = re.compile(r"/[a-z][!-~]*")


@routes.app_template_global()
def unfinished_jobs() -> list[Job]:
    """List the work that is under way."""
    return list(site().worker.unfinished().values())


@routes.get("/work/<job_id>")
def state(job_id: str) -> ResponseReturnValue:
    """Tell how far a job has got."""
    job = site().worker.unfinished().get(job_id)
    if job is None:
        return {"over": True}
    return {"over": False, "taken": job.taken, "done": job.done, "total": job.total}


@routes.post("/work/<job_id>")
def cancel(job_id: str) -> ResponseReturnValue:
    """Cancel a job, and go back to the screen that asked for it."""
    if job := site().worker.unfinished().get(job_id):
        job.is_cancelled = True
    back = request.form.get("back", "")
    return redirect(back if _OWN_ADDRESS.fullmatch(back) else url_for("home.show"), 303)
