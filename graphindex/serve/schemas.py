"""What the routes take and give. The OpenAPI schema is made from these."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from graphindex.results import Record, Registration
from graphindex.serve import limits
from graphindex.serve.queries import Notation

Key = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
Ignore = Annotated[list[str], Field(description="Words that together are one of those on offer.")]
Format = Annotated[
    Notation, Field(description="With auto, a text that is both SMILES and graph6 is SMILES.")
]
Closest = Annotated[bool, Field(description="Without an exact match, give the nearest relatives.")]
By = Annotated[str, Field(description="A column of which the queries are values, or name.")]


class Closed(BaseModel):
    """Refuses a misspelt parameter, as passing it over would answer another question."""

    model_config = ConfigDict(extra="forbid")


class Lookup(Closed):
    q: str = Field(
        description="A SMILES, InChI, InChIKey, molfile, reaction, graph6 line or node-link JSON; "
        "or a record's name, id, permanent id or key.",
        examples=["CCO"],
    )
    ignore: Ignore = []
    format: Format = "auto"
    closest: Closest = False
    by: By = ""


def query_parameters(model: type[BaseModel]) -> list[dict[str, Any]]:
    """A model's fields as OpenAPI describes the parameters of a URL."""
    whole = model.model_json_schema()
    return [
        {"name": name, "in": "query", "required": name in whole["required"], "schema": schema}
        | {"description": schema["description"]}
        for name, schema in whole["properties"].items()
    ]


def json_body(model: type[BaseModel]) -> dict[str, Any]:
    """A model as OpenAPI describes the body of a request."""
    whole = model.model_json_schema()
    parts = whole.pop("$defs", {})

    def inlined(node: Any) -> Any:
        if isinstance(node, dict) and "$ref" in node:
            return inlined(parts[node["$ref"].rpartition("/")[2]])
        if isinstance(node, dict):
            return {name: inlined(value) for name, value in node.items()}
        return list(map(inlined, node)) if isinstance(node, list) else node

    whole = inlined(whole)
    return {"required": True, "content": {"application/json": {"schema": whole}}}


class Batch(Closed):
    queries: list[Any] = Field(
        max_length=limits.QUERIES,
        description="Texts of structures. Node-link JSON may also be given as an object.",
        examples=[["CCO", "InChI=1S/CH4/h1H4"]],
    )
    ignore: Ignore = []
    format: Format = "auto"
    closest: Closest = False
    by: By = ""


class NamedStructure(Closed):
    structure: str | dict[str, Any] = Field(description="Its text, or node-link JSON.")
    name: str | None = None
    properties: dict[str, Any] = {}


class Registrations(Closed):
    structures: list[str | NamedStructure] = Field(
        max_length=limits.REGISTERED,
        description="Texts of structures, or objects that also have a name and properties.",
        examples=[["CCO", {"structure": "CCN.Cl", "name": "batch 1"}]],
    )
    format: Format = "auto"
    tag: str | None = Field(None, description="Tells apart substances that have one structure.")
    prefix: str | None = Field(None, description="Of the ids. The first registration sets it.")
    dry_run: bool = Field(False, strict=True, description="Say what is new, and store nothing.")


class DuplicatesPage(Closed):
    ignore: Ignore = []
    offset: int = Field(0, ge=0, le=2**53, description="How many groups to pass over.")
    limit: int = Field(100, ge=0, le=limits.PAGE, description="The last page has fewer groups.")
    most_records: int = Field(100, ge=0, le=limits.PAGE, description="Of each group.")


class SymmetryOptions(Closed):
    top: int = Field(20, ge=0, le=limits.PAGE, description="How many orbits to list.")


class DrawingOptions(Closed):
    orbits: bool = Field(True, description="Number the vertices, and colour them by orbit.")


class Answer(Closed):
    """The records that are the query. The key is the looser one if something was ignored."""

    query: str
    found: bool
    key: Key | None = Field(description="None for an InChIKey or a value that is not found.")
    records: list[Record]
    match: str | None = Field(None, description="With closest: how the records differ.")
    ignore: list[str] | None = Field(None, description="With closest: the words that join them.")
    registration: Registration | None = Field(None, description="If the query is a permanent id.")


class Rejection(Closed):
    """In a batch, a query that gave no key."""

    query: str
    found: bool
    key: None
    records: list[Record] = Field(max_length=0)
    match: None = None
    ignore: None = None
    error: str


class TreeFigures(Closed):
    nodes: int
    singleton_leaves: int
    nonsingleton_leaves: int
    mean_leaf_size: float
    depth: int


class SymmetryFigures(Closed):
    """A record's automorphism group, in its own vertex ids."""

    vertices: int
    order: str = Field(pattern="^[0-9]+$")
    log10_order: float
    orbits: int
    singleton_orbits: int
    entropy: float
    tree: TreeFigures
    largest_orbits: list[list[Any]]


class Error(Closed):
    error: str
