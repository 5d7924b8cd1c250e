using System.Text;

namespace LpService.Api.Tests.Uploads;

/// <summary>Builds bodies of multipart/form-data, with the files that make_files.py wrote.</summary>
internal static class Form
{
    public const string ContentType = "multipart/form-data; boundary=edge-of-part";

    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "Uploads", "Files");

    public static byte[] Load(string name) => File.ReadAllBytes(Path.Combine(Folder, name));

    public static byte[] Of(string? request, params (string Name, byte[] Content)[] files) =>
    [
        .. request is null ? [] : Part("name=\"request\"", Encoding.UTF8.GetBytes(request)),
        .. files.SelectMany(file => Part($"name=\"{file.Name}\"; filename=\"array\"", file.Content)),
        .. "--edge-of-part--\r\n"u8,
    ];

    /// <summary>A .npy file of version 1, whatever its header says.</summary>
    public static byte[] Npy(string dtype, string shape, byte[] entries)
    {
        var header = Encoding.ASCII.GetBytes($"{{'descr': '{dtype}', 'fortran_order': False, 'shape': {shape}, }}\n");
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. entries];
    }

    public static byte[] Npy(params double[] vector) => Npy("<f8", $"({vector.Length},)", [.. vector.SelectMany(BitConverter.GetBytes)]);

    public static Task<HttpResponseMessage> PostFormAsync(this HttpClient client, byte[] form, string path = "/v1/jobs", string? key = null)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, path) { Content = new ByteArrayContent(form) };
        request.Content.Headers.TryAddWithoutValidation("Content-Type", ContentType);
        request.Headers.TryAddWithoutValidation("Idempotency-Key", key ?? "");
        return client.SendAsync(request);
    }

    private static byte[] Part(string disposition, byte[] content) =>
        [.. Encoding.UTF8.GetBytes($"--edge-of-part\r\nContent-Disposition: form-data; {disposition}\r\n\r\n"), .. content, .. "\r\n"u8];
}
