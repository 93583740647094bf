using System.Text;

namespace FudanCcdc.Pipeline.Runs;

/// <summary>The files of one run.</summary>
internal sealed class OutputFolder(string path)
{
    public string PathOf(string name) => Path.Combine(path, name);

    public void Write(string name, Action<TextWriter> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(PathOf(name)))!);
        using var writer = new StreamWriter(PathOf(name), false, new UTF8Encoding(false), 1 << 16);
        write(writer);
    }

    public void Write(string name, string text) => Write(name, writer => writer.Write(text));
}
