namespace GridSoc.Tests.Commands;

/// <summary>Finding GDAL, with small libraries of our own that stand for ones that cannot be used.</summary>
public class DoctorTests : TinyRun
{
    private const string InConda = "unset GRIDSOC_GDAL; CONDA_PREFIX=$PWD/conda";

    [Fact]
    public void A_sound_computer_passes()
    {
        CommandOutcome outcome = Sh("gridsoc doctor").Succeeded();
        Says(outcome.Output, "in use", "PROJ", "NetCDF", "for Chinese", "Existing carbon", "RothC");
        Assert.DoesNotContain("FAILED", outcome.Output);
    }

    [Fact]
    public void A_GDAL_older_than_3_6_is_passed_over_and_named()
    {
        Compile(
            "conda/lib/libgdal.so",
            """const char *GDALVersionInfo(const char *r) { return *r == 'R' ? "3.3.2" : "3030200"; }"""
        );
        Says(Do($"{InConda} gridsoc doctor"), "libgdal.so is GDAL 3.3.2, which is older than 3.6", "in use");
        Do($"{InConda} gridsoc run run.toml");
        CommandOutcome chosen = Sh("GRIDSOC_GDAL=conda gridsoc check run.toml");
        Assert.Equal(1, chosen.Exit);
        Says(chosen.Errors, "older than 3.6", "apt install gdal-bin");
    }

    [Fact]
    public void A_GDAL_whose_name_shows_it_is_old_is_never_loaded()
    {
        Compile("conda/lib/libgdal.so.31.0.3", "__attribute__((constructor)) void start(void) { __builtin_trap(); }");

        Says(Do($"{InConda} gridsoc doctor"), "libgdal.so.31.0.3 is GDAL 3.5, which is older than 3.6", "in use");
    }

    [Fact]
    public void A_GDAL_that_brings_its_own_Cpp_library_loads_with_the_libraries_beside_it()
    {
        Compile("conda/lib/libneeded.so", "char *needed(void) { return \"2040000\"; }");
        Compile(
            "conda/lib/libgdal.so.38",
            "char *needed(void); char *GDALVersionInfo(void) { return needed(); }",
            "-Lconda/lib -lneeded"
        );
        Assert.Contains("libneeded.so", Do($"{InConda} gridsoc doctor"));

        Do("cp $(ldconfig -p | awk '/libstdc\\+\\+.so.6 /{print $NF; exit}') conda/lib");

        Assert.DoesNotContain("libneeded.so", Do($"{InConda} gridsoc doctor"));
    }

    [Fact]
    public void A_GDAL_whose_Cpp_library_cannot_be_put_first_has_the_fix()
    {
        Write("versions.map", "CXXABI_99 { global: needed; };");
        Compile(
            "a:b/lib/libstdc++.so.6",
            "int needed(void) { return 1; }",
            "-Wl,-soname,libstdc++.so.6,--version-script=versions.map"
        );
        Compile(
            "a:b/lib/libgdal.so.38",
            "int needed(void); int GDALVersionInfo(void) { return needed(); }",
            "a:b/lib/libstdc++.so.6"
        );

        // The colon keeps the program from putting the folder on LD_LIBRARY_PATH itself.
        Says(Do("CONDA_PREFIX=$PWD/a:b gridsoc doctor"), "CXXABI_99' not found", "LD_LIBRARY_PATH=", "a:b/lib.");
    }

    [Fact]
    public void A_GDAL_that_does_not_load_has_the_loaders_reason()
    {
        Compile("libneeded.so", "int needed(void) { return 1; }");
        Compile(
            "conda/lib/libgdal.so.36",
            "int needed(void); int GDALVersionInfo(void) { return needed(); }",
            "-L. -lneeded"
        );
        File.Delete(At("libneeded.so"));
        Says(
            Do($"{InConda} gridsoc doctor"),
            "libgdal.so.36 does not load: libneeded.so: cannot open shared object file"
        );
        CommandOutcome chosen = Sh("GRIDSOC_GDAL=conda gridsoc doctor");
        Assert.Equal(1, chosen.Exit);
        Says(chosen.Output, "libneeded.so", "FAILED");
    }

    [Fact]
    public void A_PROJ_without_its_database_fails()
    {
        Write("proj.db", "not a database");
        CommandOutcome outcome = Sh("PROJ_DATA=$PWD PROJ_LIB=$PWD gridsoc doctor");
        Assert.Equal(1, outcome.Exit);
        Assert.Matches("PROJ\n +FAILED", outcome.Output);
    }

    private void Compile(string library, string source, string flags = "")
    {
        Write("stub.c", source);
        Do($"mkdir -p conda/lib $(dirname {library}) && gcc -shared -fPIC -nostdlib stub.c -o {library} {flags}");
    }
}
