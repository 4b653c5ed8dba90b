"""Requests made up from the OpenAPI schema get answers that it describes."""

import pytest
import schemathesis
from hypothesis import HealthCheck, given, seed, settings
from schemathesis import GenerationMode, checks

# What the schema allows may still be no structure, so a 400 for it is no fault.
CHECKS = [
    checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
RECORDS = [{"path_parameters": {"id": id}} for id in ("@1:1", "@2:1", "@4:1")]
HITS = {
    ("/api/lookup", "GET"): [{"query": {"q": q, "ignore": ["stereo"]}} for q in ("CCO", "CCN")],
    ("/api/lookup", "POST"): [{"body": {"queries": ["CCO", "CCN", "C(", None]}}],
    ("/api/records/{id}", "GET"): RECORDS,
    ("/api/records/{id}/symmetry", "GET"): RECORDS,
    ("/api/records/{id}/drawing.svg", "GET"): RECORDS,
    ("/api/duplicates", "GET"): [{}],
    ("/api/stats", "GET"): [{}],
}


@pytest.fixture(scope="module")
def schema(client):
    return schemathesis.openapi.from_url(f"{client.base_url}openapi.json")


def test_the_schema_is_valid_and_every_route_is_tried(schema):
    schema.validate()
    paths = schema.raw_schema["paths"]
    assert {(path, method.upper()) for path in paths for method in paths[path]} == set(HITS)


@pytest.mark.parametrize(("path", "method"), HITS)
@pytest.mark.slow
def test_a_route_keeps_to_the_schema(schema, path, method):
    operation = schema[path][method]
    for parts in HITS[path, method]:
        assert operation.Case(**parts).call_and_validate(checks=CHECKS).status_code == 200

    cases = operation.as_strategy()
    if path != "/api/stats":  # which has nothing to get wrong
        cases |= operation.as_strategy(generation_mode=GenerationMode.NEGATIVE)

    @seed(0)
    @settings(max_examples=20, database=None, deadline=None, suppress_health_check=HealthCheck)
    @given(cases)
    def keeps_to_it(case):
        case.call_and_validate(checks=CHECKS)

    keeps_to_it()
