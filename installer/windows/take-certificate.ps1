# For the workflow. Puts the certificate in this user's store, and tells the later steps how to sign with it.
$ErrorActionPreference = 'Stop'
if (-not $env:CERTIFICATE) {
    Write-Output '::notice::There is no certificate, so this build is not signed. Smart App Control will block it.'
    exit 0
}

$file = Join-Path $env:RUNNER_TEMP 'certificate.pfx'
[IO.File]::WriteAllBytes($file, [Convert]::FromBase64String($env:CERTIFICATE))
try {
    $password = ConvertTo-SecureString $env:PASSWORD -AsPlainText -Force
    $certificate = Import-PfxCertificate -FilePath $file -CertStoreLocation Cert:\CurrentUser\My -Password $password |
        Where-Object HasPrivateKey | Select-Object -First 1
} finally {
    Remove-Item $file
}

$signtool = Get-Item "${env:ProgramFiles(x86)}\Windows Kits\10\bin\*\x64\signtool.exe" | Select-Object -Last 1
# The time stamp keeps the signature good after the certificate has expired.
$options = "/sha1 $($certificate.Thumbprint) /fd sha256 /tr http://timestamp.digicert.com /td sha256"
Add-Content $env:GITHUB_ENV "STORMDESK_SIGN='$($signtool.FullName)' sign $options"
