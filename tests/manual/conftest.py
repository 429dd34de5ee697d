"""With --retake-pictures, these tests rewrite the manual's pictures as they go."""

import pytest

from designer.assets import MANUAL
from tests.manual.camera import Camera


@pytest.fixture
def is_retaking(request):
    return request.config.getoption("--retake-pictures")


@pytest.fixture
def pictures(is_retaking, tmp_path):
    return MANUAL / "pictures" if is_retaking else tmp_path


@pytest.fixture
def snap(user, pictures, is_retaking):
    return Camera(user, pictures).take if is_retaking else lambda *_, **__: None
