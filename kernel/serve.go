package kernel

import (
	"context"
	"log"
	"os"
	"os/signal"
	"syscall"

	"github.com/hiprofile/hiprofile/kernel/internal/commands"
	"github.com/hiprofile/hiprofile/kernel/internal/kernelspec"
	"github.com/hiprofile/hiprofile/kernel/internal/launcher"
	"github.com/hiprofile/hiprofile/kernel/internal/protocol"
)

// Serve runs the kernel that a Jupyter connection file describes. It returns
// when a client shuts it down, its launcher dies, the process is told to
// terminate, or ctx is done. An interrupt signal stops only the running cell.
func Serve(ctx context.Context, connectionFile string) error {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGTERM)
	defer stop()
	go launcher.Watch(ctx, stop)

	connection, err := protocol.ReadConnection(connectionFile)
	if err != nil {
		return err
	}
	return protocol.Serve(ctx, protocol.Config{
		Connection:  connection,
		Info:        info(),
		Interpreter: commands.NewInterpreter().Interpreter,
		Interrupts:  interrupts,
		Log:         log.New(os.Stderr, "hiprofile: ", 0),
	})
}

func info() protocol.Info {
	return protocol.Info{
		Implementation: kernelspec.Name,
		Version:        Version(),
		Banner:         "hiprofile " + Version() + ": profile maximum likelihood. Type help() to begin.",
		Language: protocol.Language{
			Name:          kernelspec.Language,
			Version:       Version(),
			FileExtension: ".star",
			// Editors and exporters know Python's syntax, which Starlark shares.
			MIMEType:       "text/x-python",
			PygmentsLexer:  "python",
			CodeMirrorMode: "python",
		},
	}
}
