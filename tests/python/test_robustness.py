import gzip
import importlib.metadata
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import joblib
import pytest
import threadpoolctl

import fairpar as fp
from helpers import output_of

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc to set a memory cap")


@pytest.mark.parametrize(
    "endless",
    [
        "fp.primitives.min_weight_perfect_matching(random.integers(0, 900, (120, 120)), 'mvv')",
        "fp.primitives.min_weight_perfect_matching(product)",
        "fp.iterated_matching(product)",
        "fp.max_welfare(fp.Instance(product, copies=9, capacity=9))",
    ],
)
def test_ctrl_c_stops_a_kernel_and_leaves_the_process_usable(endless):
    code = f"""
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)  # unset in a background job
        random = np.random.default_rng(0)
        product = np.outer(np.arange(5000), np.arange(5000))
        threading.Timer(0.7, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {endless}
        except KeyboardInterrupt:
            print(fp.primitives.sum(np.ones(10**6, int)))
    """
    assert output_of(code) == "1000000"


@linux_only
def test_running_out_of_memory_is_a_memory_error():
    code = """
        inst = fp.generate.uniform(4000, 4000)
        report = fp.verify(inst, fp.round_robin(inst))
        cap_memory(40)
        def many_threads():
            with fp.threads(64):
                fp.max_welfare(inst)
        for hungry in report.envy_matrix, lambda: fp.market(inst), lambda: report.fpo, many_threads:
            try:
                hungry()
            except MemoryError:
                print("refused")
        print(fp.allocate([[1, 2], [2, 1]]).owner)
    """
    assert output_of(code, MALLOC_ARENA_MAX="1") == "refused\n" * 4 + "[1 0]"


@linux_only
def test_oversized_files_are_refused_under_a_memory_cap(write):
    header = "# NUMBER ALTERNATIVES: 2\n# NUMBER VOTERS: {0}\n{0}: 1,2"
    folder = write(header.format(10**9), "voters.soc").parent
    write("[" * 10**6, "deep.json")
    write(gzip.compress(bytes(2**24)) * 100, "bomb.csv.gz")
    for name, member in ("bomb.xlsx", "xl/workbook.xml"), ("bomb.npz", "data.npy"):
        with zipfile.ZipFile(folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(member, bytes(2**27 + 1))
    code = f"""
        import pathlib
        cap_memory(100)
        for path in pathlib.Path({str(folder)!r}).iterdir():
            try:
                fp.read(path)
            except ValueError as error:
                print("limit" in str(error))
    """
    assert output_of(code).split() == ["True"] * 5


def test_a_child_forked_after_a_kernel_can_use_threads():
    code = """
        import multiprocessing
        inst = fp.generate.uniform(200, 3000)
        expected = fp.round_robin(inst)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(fp.round_robin, [inst] * 4) == [expected] * 4)
        print(fp.round_robin(inst) == expected)
    """
    assert output_of(code, OMP_NUM_THREADS="3") == "True\nTrue"


def test_python_threads_and_joblib_give_the_serial_results():
    inst = fp.generate.correlated(60, 2000)
    methods = ["round_robin", "market", "iterated_matching", "picking"] * 2
    expected = [fp.allocate(inst, method) for method in methods]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda method: fp.allocate(inst, method), methods)) == expected
    calls = (joblib.delayed(fp.allocate)(inst, method) for method in methods)
    assert joblib.Parallel(2, max_nbytes=1000)(calls) == expected


def test_thread_control():
    before = fp.thread_count()
    with fp.threads(7), threadpoolctl.threadpool_limits(3, "openmp"):
        assert fp.thread_count() == 3
    assert fp.thread_count() == before
    assert output_of("print(fp.thread_count())", OMP_NUM_THREADS="5") == "5"


def test_the_limit_on_threads_is_respected():
    code = "print(fp.thread_count(), fp.primitives.sum(np.ones(10**6, int)))"
    assert output_of(code, OMP_THREAD_LIMIT="1") == "1 1000000"


@linux_only
def test_large_thread_stacks_under_a_memory_cap_are_a_memory_error():
    code = """
        ones = np.ones(10**6, int)
        cap_memory(300)
        try:
            with fp.threads(3):
                fp.primitives.sum(ones)
        except MemoryError:
            print("refused")
    """
    assert output_of(code, OMP_STACKSIZE="512M", OPENBLAS_NUM_THREADS="1") == "refused"


def test_importing_needs_only_numpy():
    heavy = {"rich", "pandas", "scipy", "matplotlib", "openpyxl", "narwhals", "dask"}
    heavy |= {"fairpar.files", "fairpar.documents"}
    assert output_of(f"import sys; print({heavy} & set(sys.modules))") == "set()"


def test_the_names_that_load_on_use_act_like_any_other():
    assert output_of("print(set(fp.__all__) - set(dir(fp)))") == "set()"
    for name in "read", "load", "read_constraints", "explain", "plot_envy", "write_report":
        assert output_of(f"from fairpar import {name}; print({name}.__name__)") == name
    assert not hasattr(fp, "reed")


def test_the_version_is_that_of_the_package():
    assert fp.__version__ == importlib.metadata.version("fairpar")


def test_every_instruction_set_gives_the_same_bytes():
    code = """
        import hashlib
        digest = hashlib.sha256()
        values = np.random.default_rng(0).random((40, 3000)) * 1e3 / 7
        for method in "round_robin", "market", "picking", "iterated_matching", "assign":
            report = fp.verify(values, fp.allocate(values, method))
            digest.update(report.allocation.owner.tobytes() + report.utilities.tobytes())
        random = np.random.default_rng(1)
        topics = (random.random((70, 4)) ** 3 @ random.random((4, 5000)) ** 3).astype("f4")
        small = values.astype("u1")
        for form in topics, small, small % 6, np.full((40, 3000), 255, "u1"):
            owner = fp.round_robin(form).owner
            for report in fp.verify(form, owner), fp.verify(form, owner % 2):
                digest.update(owner.tobytes() + report.utilities.tobytes())
                digest.update(str([report.witness(x) for x in ("ef", "efx", "prop")]).encode())
        print(digest.hexdigest(), fp.primitives.sum(values), fp.instruction_set())
    """
    results = [output_of(code, FAIRPAR_ISA=isa).split() for isa in ("baseline", "avx2", "avx512")]
    assert results[0][2] == "baseline"
    assert results[0][:2] == results[1][:2] == results[2][:2]
