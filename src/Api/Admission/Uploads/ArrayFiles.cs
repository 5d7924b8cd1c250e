using LpService.Api.Admission.Binding;
using LpService.Api.Parsing;
using LpService.Api.Parsing.Arrays;
using LpService.Api.Requests.Arrays;
using LpService.Api.Storage;

namespace LpService.Api.Admission.Uploads;

/// <summary>Reads the files of one request, as it arrives or as a worker takes it from the store. Their bytes tell their format.</summary>
internal sealed class ArrayFiles(long unpackedBytes, CancellationToken cancellationToken)
{
    private const string HowToSave = "Save an array with numpy.save, or a sparse matrix with scipy.sparse.save_npz.";

    private readonly Allowance _allowance = new(unpackedBytes);

    /// <exception cref="UnreadableArrayException">The file is of no use as that part.</exception>
    public UploadedArray Read(Part part)
    {
        var content = Decode(part.Content);
        var upload = new UploadedArray(part.Name, part.Digest, part.Content.Length, content.Shape);
        Load(upload, content);
        return upload;
    }

    /// <summary>Gives an array of a stored request its content.</summary>
    /// <inheritdoc cref="Read"/>
    public void Load(UploadedArray upload, ReadOnlyMemory<byte> file) => Load(upload, Decode(file));

    private static void Load(UploadedArray upload, RequestArray content)
    {
        if (!upload.Part.StartsWith(ArrayBinder.ParameterPrefix, StringComparison.Ordinal))
        {
            CheckPoint(content);
            upload.LoadPoint(content);
            return;
        }

        try
        {
            upload.LoadParameter(content);
        }
        catch (ArgumentException error)
        {
            throw new UnreadableArrayException(error.Message);
        }
    }

    private static void CheckPoint(RequestArray content)
    {
        if (content is not DenseArray { Entries.Length: > 0 })
        {
            throw new UnreadableArrayException("A point must be a dense array with at least one number.");
        }

        if (Array.FindIndex(content.Entries, entry => !double.IsFinite(entry)) is >= 0 and var odd)
        {
            throw new UnreadableArrayException($"Entry {odd}, counted row by row from 0, is not a finite number.");
        }
    }

    private static DenseArray ToDense(NpyArray array) => new(array.ToDoubles(), array.Shape, array.Kind);

    private RequestArray Decode(ReadOnlyMemory<byte> file) => file.Span switch
    {
        var bytes when bytes.StartsWith(NpyHeader.Magic) => ToDense(NpyArray.Open(file, _allowance)),
        [(byte)'P', (byte)'K', ..] => DecodeArchive(file),
        [] => throw new UnreadableArrayException($"The file is empty. {HowToSave}"),
        [0x80, >= 2 and <= 5, ..] => throw new UnreadableArrayException($"The file is a pickle, which is never read. {HowToSave}"),
        _ => throw new UnreadableArrayException(
            $"This is not a .npy or .npz file. {HowToSave} With curl, put @ before the file's name. JSON belongs in the part 'request'."),
    };

    private RequestArray DecodeArchive(ReadOnlyMemory<byte> file)
    {
        using var archive = new NpzArchive(file, _allowance, cancellationToken);
        if (SparseFormats.IsSparse(archive))
        {
            return new SparseArray(SparseFormats.Read(archive, _allowance));
        }

        if (archive.Names is [var only])
        {
            return ToDense(archive.Read(only));
        }

        var names = archive.Names.Count == 0 ? "" : $" ({Spelling.Shorten(string.Join(", ", archive.Names))})";
        throw new UnreadableArrayException(
            $"The archive holds {archive.Names.Count} arrays{names}, and is no sparse matrix. Upload each array as a part of its own.");
    }
}
