package child

import (
	"bufio"
	"context"
	"io"
	"os"
	"testing"
)

func TestCancellingKillsGrandchildren(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	cmd := Command(ctx, "sh", "-c", "(sleep 20; echo survived) & echo started; wait")
	cmd.Stdout = writer
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	_ = writer.Close()
	output := bufio.NewReader(reader)
	if _, err := output.ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	cancel()
	if rest, _ := io.ReadAll(output); len(rest) > 0 || cmd.Wait() == nil {
		t.Errorf("the process was not killed: %q", rest)
	}
}
