"""Builds the extension with CMake; everything else is in pyproject.toml."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).parent.resolve()


class CMakeBuild(build_ext):
    def build_extension(self, ext: Extension) -> None:
        directory = Path(self.build_temp).resolve()
        settings = {
            "Python_EXECUTABLE": sys.executable,
            "TTSPIN_BUILD_PYTHON": "ON",
            "TTSPIN_BUILD_COMMAND": "OFF",
            "TTSPIN_INSTALL": "OFF",
        }
        defines = [f"-D{name}={value}" for name, value in settings.items()]
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        subprocess.run(["cmake", "-S", ROOT, "-B", directory, *defines], check=True)
        build = ["--build", str(directory), "--target", "_core", "--parallel", jobs]
        subprocess.run(["cmake", *build], check=True)
        target = Path(self.get_ext_fullpath(ext.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(next((directory / "python").glob("_core*.so")), target)


setup(
    version=re.findall(r"project\(ttspin VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("ttspin._core", sources=[])],
    cmdclass={"build_ext": CMakeBuild},
    options={"build": {"build_base": "build-python"}},
)
