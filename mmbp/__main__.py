from mmbp.cli import main

main()
