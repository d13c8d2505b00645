fn main() -> std::process::ExitCode {
    polyproof::main()
}
