using System.Buffers.Binary;
using System.Text;
using LpService.Api.Requests;
using LpService.Api.Tests.Requests;
using LpService.Solver;

namespace LpService.Api.Tests.Uploads;

/// <summary>Files as NumPy and SciPy write them, and as they should not be.</summary>
public class ArrayFileTests
{
    private const string Halving = $"{{{Intake.Halving}}}";
    private const string WithParameter = """{"map": {"type": "expression", "expression": "x"}, "start": [0]}""";

    public static TheoryData<string> DenseFiles => Named("cube-*", "signed-*", "quarters-*");

    public static TheoryData<string> SparseFiles => Named("sparse-*");

    [Theory, MemberData(nameof(DenseFiles))]
    public void Every_dtype_order_and_version_gives_the_same_entries(string name)
    {
        var start = Intake.Default.Accept(Form.Of(Halving, ("start", Form.Load(name))), Form.ContentType).Start!;

        Assert.Equal([2, 3, 4], start.Shape);
        Assert.Equal(Enumerable.Range(0, 24).Select(i => name[0] switch { 'c' => i, 's' => i - 12, _ => (i - 12) / 4.0 }), start.Entries);
    }

    [Theory, MemberData(nameof(SparseFiles))]
    public void Every_sparse_format_gives_the_same_matrix(string name) =>
        Assert.Equal([2001, 30, 0, -649_496], Evaluate("A @ [1, 10, 100, 1000, 10000, 100000]", 4, name));

    [Fact]
    public void A_file_keeps_its_kind_and_its_axes()
    {
        Assert.Equal([5, 7], Evaluate("[5, 6, 7][A]", 2, "mask.npy"));
        Assert.Equal([2.5], Evaluate("A", 1, "number.npy"));
        Assert.Equal([-12], Evaluate("def f(x):\n  b = A.copy()\n  b[0, 0, 0] = -12.5\n  return b[0, 0, 0]", 1, "signed-i2.npy"));
    }

    [Theory]
    [InlineData("refused-objects.npy", "pickled")]
    [InlineData("refused-pickle.npy", "pickle")]
    [InlineData("refused-complex.npy", "complex")]
    [InlineData("refused-text.npy", "text")]
    [InlineData("refused-dates.npy", "M8")]
    [InlineData("refused-records.npy", "named fields")]
    [InlineData("refused-nan.npy", "[1, 0]")]
    [InlineData("refused-empty.npy", "at least one")]
    [InlineData("refused-several.npz", "2 arrays (a, b)")]
    [InlineData("refused-pointers.npz", "indptr")]
    [InlineData("refused-outside.npz", "outside")]
    public void A_file_of_no_use_is_refused_by_its_part(string name, string expected) => AssertRefused(Form.Load(name), expected);

    [Theory]
    [InlineData("(2,)")]
    [InlineData("(2000000000,)")]
    [InlineData("(65536, 65536, 65536, 65536)")]
    public void A_shape_that_is_only_claimed_is_not_allocated(string shape) =>
        AssertRefused(Form.Npy("<f8", shape, new byte[8]), "8 bytes follow");

    [Fact]
    public void A_size_that_an_archive_only_claims_is_not_allocated()
    {
        var archive = Form.Load("cube-alone.npz");
        var sizeInDirectory = archive.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24;
        BinaryPrimitives.WriteInt32LittleEndian(archive.AsSpan(sizeInDirectory), 400 << 20);

        AssertRefused(archive, "size and checksum");
    }

    [Fact]
    public void One_changed_bit_of_a_stored_archive_is_noticed()
    {
        var archive = Form.Load("sparse-stored.npz");
        archive[archive.AsSpan().IndexOf(BitConverter.GetBytes(-6.5f))] ^= 1;

        AssertRefused(archive, "checksum");
    }

    [Fact]
    public void Quadruple_precision_is_not_mistaken_for_the_long_double_of_x86() =>
        AssertRefused(Form.Npy("<f16", "(1,)", [.. new byte[14], 0xFF, 0x3F]), "astype(float)");

    [Fact]
    public void The_files_of_one_request_share_the_limit_on_unpacking()
    {
        using var strict = new Intake(settings: "LpService:Limits:UnpackedBytes=12000000");
        var zeros = Form.Load("zeros-8-megabytes.npz");
        strict.Accept(Form.Of(WithParameter, ("parameters.a", zeros)), Form.ContentType);

        var problem = strict.Read(Form.Of(WithParameter, ("parameters.a", zeros), ("parameters.b", zeros)), Form.ContentType).Problem!;

        Assert.Equal(413, problem.StatusCode);
        Assert.Matches("^parameters.b: .*LpService:Limits:UnpackedBytes", problem.ProblemDetails.Detail);
    }

    [Theory]
    [InlineData("sparse-csr.npz", "dense")]
    [InlineData("refused-nan.npy", "Entry 2")]
    public void A_start_must_be_dense_and_finite(string name, string expected) =>
        Assert.Contains(expected, Intake.Default.Refuse(Form.Of(Halving, ("start", Form.Load(name))))["start"][0]);

    [Theory]
    [InlineData(null, "start", "request", "Required")]
    [InlineData(Halving, "P", "P", "parameters.NAME")]
    [InlineData(Halving, "x", "x", "Unknown part")]
    [InlineData(Halving, "request", "request", "repeated")]
    [InlineData(WithParameter, "start", "start", "both")]
    [InlineData("""{"map": {"type": "client"}, "start": [0]}""", "parameters.a", "parameters.a", "Only an expression")]
    [InlineData("""{"map": {"type": "client"}, "start": {"upload": "start"}}""", null, "start", "Upload that again")]
    public void A_part_out_of_place_is_named(string? request, string? part, string path, string expected)
    {
        var (field, messages) = Assert.Single(Intake.Default.Refuse(Form.Of(request, part is null ? [] : [(part, Form.Npy(1))])));

        Assert.Equal(path, field);
        Assert.Contains(expected, Assert.Single(messages));
    }

    [Fact]
    public void A_form_that_is_cut_short_names_the_part() =>
        Assert.Contains("in the part 'start'", Intake.Default.Refuse(Form.Of(Halving, ("start", Form.Npy(1, 2)))[..^25])["$"][0]);

    [Theory]
    [InlineData("application/json")]
    [InlineData("multipart/form-data")]
    public void The_body_and_not_its_content_type_says_whether_it_is_a_form(string type)
    {
        Assert.Equal([1, 2], Intake.Default.Accept(Form.Of(Halving, ("start", Form.Npy(1, 2))), type).Start!.Entries);
        Assert.Equal([0], Intake.Default.Accept(Encoding.UTF8.GetBytes(WithParameter), type).Start!.Entries);
    }

    private static TheoryData<string> Named(params string[] patterns) =>
        [.. patterns.SelectMany(pattern => new DirectoryInfo(Form.Folder).GetFiles(pattern)).Select(file => file.Name)];

    private static double[] Evaluate(string expression, int dimension, string file)
    {
        var form = Form.Of(WithParameter, ("parameters.A", Form.Load(file)));
        var map = (ExpressionMap)Intake.Default.Accept(form, Form.ContentType).Map;
        var image = new double[dimension];
        Expression.Compile(expression, dimension, new Dictionary<string, Parameter> { ["A"] = map.Parameters!["A"].ToParameter() })
            .Evaluate(new double[dimension], image, default);
        return image;
    }

    private static void AssertRefused(byte[] file, string expected)
    {
        var form = Form.Of(WithParameter, ("parameters.A", file));
        var before = GC.GetAllocatedBytesForCurrentThread();

        var (part, messages) = Assert.Single(Intake.Default.Refuse(form));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
        Assert.Equal("parameters.A", part);
        Assert.Contains(expected, Assert.Single(messages));
    }
}
