; For one user, with no administrator. nsis.py gives the values. /S installs or removes without a word.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include LogicLib.nsh
!include MUI2.nsh

!define CLASSES "Software\Classes"
!define KIND "StormDesk.Operation"
!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\StormDesk"

Name "StormDesk"
OutFile "${OUT}"
; Settings are in $LOCALAPPDATA\StormDesk and operations in a folder of the user's. Nothing here touches either.
InstallDir "$LOCALAPPDATA\Programs\StormDesk"
InstallDirRegKey HKCU "${LISTED}" "InstallLocation"
BrandingText "StormDesk ${VERSION}"

; The uninstaller is made during compilation, so only then can it be signed.
!ifdef SIGN
  !uninstfinalize '${SIGN} "%1"' = 0
!endif

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs StormDesk ${VERSION} for you alone, and needs no administrator.$\r$\n$\r$\nYour operations and settings, if you have any, are kept."
!define MUI_FINISHPAGE_RUN "$INSTDIR\${WINDOWED}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your operations, backups and settings are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; A running program cannot be opened for writing. It is never closed for the user, who may be working a storm in it.
!macro RequireClosed program
  ${DoWhile} ${FileExists} "$INSTDIR\${program}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "StormDesk is running. Quit it, then choose Retry." /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Abort "StormDesk is running, so nothing was changed."
    ${EndIf}
  ${Loop}
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro RequireClosed "${WINDOWED}"
  !insertmacro RequireClosed "${CONSOLE}"
  ; An earlier release knows its own files, which must not mix with these.
  ${If} ${FileExists} "$INSTDIR\Uninstall.exe"
    ExecWait '"$INSTDIR\Uninstall.exe" /S _?=$INSTDIR'
  ${EndIf}

  SetOutPath "$INSTDIR"
  File /r "${FILES}"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  CreateShortcut "$SMPROGRAMS\StormDesk.lnk" "$INSTDIR\${WINDOWED}"
  CreateShortcut "$DESKTOP\StormDesk.lnk" "$INSTDIR\${WINDOWED}"

  WriteRegStr HKCU "${CLASSES}\.stormdesk" "" "${KIND}"
  WriteRegStr HKCU "${CLASSES}\${KIND}" "" "StormDesk operation"
  WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "$INSTDIR\${WINDOWED},0"
  WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"$INSTDIR\${WINDOWED}" "%1"'
  !insertmacro TellExplorer

  WriteRegStr HKCU "${LISTED}" "DisplayName" "StormDesk"
  WriteRegStr HKCU "${LISTED}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${LISTED}" "DisplayIcon" "$INSTDIR\${WINDOWED},0"
  WriteRegStr HKCU "${LISTED}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${LISTED}" "UninstallString" '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${LISTED}" "QuietUninstallString" '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTED}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${LISTED}" "NoModify" 1
  WriteRegDWORD HKCU "${LISTED}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  !insertmacro RequireClosed "${WINDOWED}"
  !insertmacro RequireClosed "${CONSOLE}"
  !include "${REMOVAL}"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\StormDesk.lnk"
  Delete "$DESKTOP\StormDesk.lnk"

  ReadRegStr $0 HKCU "${CLASSES}\.stormdesk" ""
  ${If} $0 == "${KIND}"
    DeleteRegKey HKCU "${CLASSES}\.stormdesk"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${KIND}"
  DeleteRegKey HKCU "${LISTED}"
  !insertmacro TellExplorer
SectionEnd
