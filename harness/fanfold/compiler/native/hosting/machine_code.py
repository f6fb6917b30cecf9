"""LLVM's text as functions that Python can call. Only this module knows llvmlite."""

import ctypes
import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from ....common.user_cache import cached
from ..arithmetic.host_library import WIDE_DIVISION, wide_division

_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int32)
_MOST_TUNED = 30_000  # lines of a program; a longer one is compiled quickly, to run a little slower
_VECTOR_FEATURES = ("sse4.1", "avx", "avx2", "avx512f", "avx512dq")
_lock = threading.Lock()


@cache
def _target() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    if address := wide_division():
        llvm.add_symbol(WIDE_DIVISION, address)
    return llvm.Target.from_triple(llvm.get_process_triple())


def vector_features() -> str:
    """The host's widest vectors, for a function that asks for them. The cache tells them apart."""
    _target()
    features = llvm.get_host_cpu_features()
    return ",".join(f"+{each}" for each in _VECTOR_FEATURES if features.get(each))


def _machine(effort: int) -> Any:
    """Any processor of the host's family, so that hosts can share a cache."""
    return _target().create_target_machine(opt=effort, jit=True)


def _object_code(text: str, effort: int) -> bytes:
    def compile() -> bytes:
        module, machine = llvm.parse_assembly(text), _machine(effort)
        module.triple, module.data_layout = llvm.get_process_triple(), str(machine.target_data)
        module.verify()
        if effort > 1:
            builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(effort))
            builder.getModulePassManager().run(module, builder)
        return bytes(machine.emit_object(module))

    return cached(f"{llvmlite.__version__} {llvm.get_process_triple()} {effort}\n{text}", compile)


class MachineCode:
    def __init__(self, program: str, library: list[str]) -> None:
        with _lock:
            self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine(0))
            codes = [_object_code(each, 2) for each in library]
            for code in (*codes, _object_code(program, int(program.count("\n") <= _MOST_TUNED))):
                self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
            self._engine.finalize_object()

    def function(self, name: str, signature: Any = _SIGNATURE) -> Callable[..., int]:
        """It lasts as long as this object does."""
        function: Callable[..., int] = signature(self._engine.get_function_address(name))
        return function
