"""What the routes take from a request."""

import json
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Path, Request
from pydantic import BaseModel, ValidationError

from graphindex.errors import InputError
from graphindex.results import Record
from graphindex.serve.responses import JSON
from graphindex.serve.service import Service

Model = TypeVar("Model", bound=BaseModel)


async def service_of(request: Request) -> Service:
    """The Service of the application that a request came to."""
    service: Service = request.app.state.service
    return service


TheService = Annotated[Service, Depends(service_of)]


async def _record(
    service: TheService,
    id: Annotated[str, Path(description="A record's id, its name or a key.", examples=["@1:1"])],
) -> Record:
    return await service.find(id)


TheRecord = Annotated[Record, Depends(_record)]


async def body_of(request: Request) -> bytes:
    """Unlike ``request.body``, this does not keep the bytes while the answer is sent."""
    return b"".join([block async for block in request.stream()])


async def json_in(request: Request) -> Any:
    """The body, as JSON."""
    if "json" not in request.headers.get("content-type", JSON).partition(";")[0].lower():
        raise InputError(f"send the body as JSON, with 'Content-Type: {JSON}'")
    try:
        return json.loads(await body_of(request))
    except (ValueError, RecursionError) as error:
        raise InputError(f"the body is not valid JSON: {error}") from None


def validated(model: type[Model], given: Any) -> Model:
    """The model of some parameters, or an error that names the first bad one."""
    try:
        return model.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(step for step in first["loc"] if isinstance(step, str))
        raise InputError(f"{place or 'the body'}: {first['msg']}") from None
