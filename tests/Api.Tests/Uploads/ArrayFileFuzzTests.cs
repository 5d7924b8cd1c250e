using System.IO.Compression;
using System.Text;
using LpService.Api.Tests.Requests;

namespace LpService.Api.Tests.Uploads;

/// <summary>Whatever is done to a file or a form, it is accepted or refused, and in little memory.</summary>
public sealed class ArrayFileFuzzTests : IDisposable
{
    private const int Rounds = 3000;
    private const string Request = """{"map": {"type": "expression", "expression": "x"}, "start": [0]}""";

    private static readonly byte[][] Files =
        [.. Directory.GetFiles(Form.Folder).Order(StringComparer.Ordinal).Select(File.ReadAllBytes).Where(file => file.Length < 5000)];

    private static readonly byte[][] Splices =
    [
        [0], [0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0xFF, 0xFF, 0xFF, 0xFF], [0, 0, 0, 0x80], [.. Enumerable.Repeat((byte)0xFF, 8)],
        .. "0 9 -1 99999999999 ( ) , ' f2 U1 b1 True \r\n --".Split(' ').Select(Encoding.ASCII.GetBytes),
    ];

    private readonly Intake _intake = new(settings: "LpService:Limits:UnpackedBytes=1000000");

    public void Dispose() => _intake.Dispose();

    [Fact]
    public void Any_bytes_of_a_file_may_be_changed() => Fuzz(1, random => WithFile(Damage(Files[random.Next(Files.Length)], random)));

    [Fact]
    public void Any_bytes_of_a_form_may_be_changed() => Fuzz(2, random => Damage(WithFile(Form.Npy(1, 2)), random));

    /// <summary>The archive is written anew, or its checksums would keep the damage from the sparse formats.</summary>
    [Fact]
    public void Any_array_of_an_archive_may_be_changed()
    {
        var archives = Files.Where(file => file[0] == 'P').ToArray();
        Fuzz(3, random => WithFile(DamageEntry(archives[random.Next(archives.Length)], random)));
    }

    private static byte[] WithFile(byte[] file) => Form.Of(Request, ("parameters.A", file));

    private static byte[] Damage(byte[] original, Random random, int from = 0)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 3); edits > 0; edits--)
        {
            var at = random.Next(Math.Min(from, bytes.Count), bytes.Count);
            var splice = random.Next(2) == 0 ? [(byte)random.Next(8)] : Splices[random.Next(Splices.Length)];
            var removed = random.Next(12) switch { 0 => int.MaxValue, 1 => 0, _ => splice.Length };
            bytes.RemoveRange(at, Math.Min(removed, bytes.Count - at));
            bytes.InsertRange(at, splice);
        }

        return [.. bytes];
    }

    private static byte[] DamageEntry(byte[] archive, Random random)
    {
        const int HeaderBytes = 128;
        using var original = new ZipArchive(new MemoryStream(archive));
        using var file = new MemoryStream();
        using (var copy = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            var chosen = original.Entries[random.Next(original.Entries.Count)];
            foreach (var entry in original.Entries)
            {
                using var source = entry.Open();
                using var target = copy.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                var content = new byte[entry.Length];
                source.ReadExactly(content);
                target.Write(entry == chosen ? Damage(content, random, from: random.Next(4) == 0 ? 0 : HeaderBytes) : content);
            }
        }

        return file.ToArray();
    }

    private void Fuzz(int seed, Func<Random, byte[]> make)
    {
        var random = new Random(seed);
        var accepted = Enumerable.Range(0, Rounds).Count(_ => Survives(make(random)));
        Assert.InRange(accepted, Rounds / 50, Rounds - (Rounds / 50));
    }

    private bool Survives(byte[] form)
    {
        try
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            var read = _intake.Read(form, Form.ContentType);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
            Assert.True(read.IsValid || read.Problem.StatusCode is 400 or 413);
            return read.IsValid;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"On the form {Convert.ToBase64String(form)}", error);
        }
    }
}
