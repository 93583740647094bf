using System.Text;
using FudanCcdc.Cli;

Console.OutputEncoding = new UTF8Encoding(false);
using var results = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16);
return App.Run(args, results, Console.Error, interactive: !Console.IsErrorRedirected);
