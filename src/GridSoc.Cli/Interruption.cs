using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GridSoc.Cli;

/// <summary>
/// Turns Ctrl-C and a scheduler's SIGTERM into cancellation, so that a run clears up after itself. A second signal ends
/// it at once.
/// </summary>
internal static class Interruption
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly CancellationTokenSource Source = new();
    private static readonly List<PosixSignalRegistration> Registrations = [];

    /// <summary>Takes over the signals for the rest of the process.</summary>
    public static CancellationToken Watch()
    {
        Registrations.AddRange(
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop)
        );
        // Past a quota on file size the write should fail, as on a full disk, and not the process.
        if (!OperatingSystem.IsWindows())
            Registrations.Add(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
        return Source.Token;
    }

    private static void Stop(PosixSignalContext signal)
    {
        signal.Cancel = !Source.IsCancellationRequested;
        Cancel();
    }

    public static void Cancel()
    {
        Source.Cancel();
        // A call into GDAL cannot be cancelled. The next run clears up what this leaves.
        _ = Task.Delay(Patience).ContinueWith(_ => Abandon(), TaskScheduler.Default);
    }

    private static void Abandon()
    {
        Terminal.Events?.Finish("cancelled");
        Process.GetCurrentProcess().Kill();
    }
}
