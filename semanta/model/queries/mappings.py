"""The questions that show how files are read, and that correct it."""

from typing import Any, Self

from pydantic import Field, model_validator

from semanta.model.queries import option_help as options
from semanta.model.queries.common import Query
from semanta.model.queries.option_types import Name, Names


class MappingQuery(Query):
    source: Names = Field([], description=options.MAPPED)


class SaveMappingQuery(MappingQuery):
    """Either the whole mappings of some sources, or a correction for one shape."""

    replace: bool = Field(False, description=options.REPLACE_MAPPING)
    shape: Name | None = Field(None, description=options.SHAPE)
    mapping: dict[str, Any] | None = Field(None, description=options.CORRECTION)

    @model_validator(mode="after")
    def _is_one_of_the_two(self) -> Self:
        if (self.shape is None) != (self.mapping is None):
            raise ValueError("Give “shape” and “mapping” together")
        if self.shape and (self.source or self.replace):
            raise ValueError("“source” and “replace” do not apply to the correction of a shape")
        return self


class ResetMappingQuery(Query):
    shape: Name = Field(description=options.SHAPE)
